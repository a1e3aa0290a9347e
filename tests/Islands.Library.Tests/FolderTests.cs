using static Islands.Library.Tests.Calls;

namespace Islands.Library.Tests;

public sealed class FolderTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private OptimizerOptions Kept => Small with { Folder = _folder["run"] };

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_cancelled_run_resumes_with_its_drawn_seed_to_the_quiet_runs_result()
    {
        var first = Interrupted(Kept with { Seed = null }, atCall: 1000);

        var resumed = Minimize(Sphere, Kept with { Seed = null });

        Assert.Equal((false, 0), (first.IsFinished, first.FailedEvaluations));
        Assert.Equal(Minimize(Sphere, Small with { Seed = first.Seed }).Digest, resumed.Digest);
        Assert.Equal(resumed.ToJson(), File.ReadAllText(_folder["run/result.json"]));
    }

    [Fact]
    public void A_finished_run_is_returned_after_one_call_and_its_budget_can_be_raised()
    {
        var (first, calls) = (Minimize(Sphere, Kept), 0);

        var again = Minimize(x => Sphere(x) + (0 * ++calls), Kept);

        Assert.Equal((first.Digest, 1), (again.Digest, calls));
        Assert.Equal(20_000, Minimize(Sphere, Kept with { Evaluations = 20_000 }).Evaluations);
        Assert.Equal(20_000, Minimize(Sphere, Kept with { Evaluations = 20_000 }).Evaluations);
        Assert.Throws<ArgumentException>(() => Minimize(Sphere, Kept with { Evaluations = 100 }));
    }

    [Fact]
    public void Another_problem_is_refused_and_the_stored_run_is_unharmed()
    {
        var first = Minimize(Sphere, Kept);
        var sphere = ObjectiveFunction.From(Sphere);

        Assert.Contains("'problem'", Refusal(() => Run(new(DecisionVariable.Box(3, -5, 6)), sphere, Kept)));
        Assert.Contains("'problem'", Refusal(() => Run(new(Cube) { Maximize = true }, sphere, Kept)));
        Assert.Contains("order", Refusal(() => Run(new(Cube.Reverse()), sphere, Kept)));
        Assert.Contains("'seed'", Refusal(() => Minimize(Sphere, Kept with { Seed = 2 })));
        Assert.Contains("'islands'", Refusal(() => Minimize(Sphere, Kept with { Settings = "islands: [pso]" })));
        Assert.Contains("'stop'", Refusal(() => Minimize(Sphere, Kept with { Target = 1 })));
        Assert.Contains("this objective gives", Refusal(() => Minimize(x => Sphere(x) + 1, Kept)));
        Assert.Equal(first.Digest, Minimize(Sphere, Kept).Digest);

        static string Refusal(Func<object> call) => Assert.Throws<ArgumentException>(call).Message;
    }

    [Fact]
    public void A_noisy_objective_may_resume()
    {
        static double Noisy(double[] x) => Sphere(x) + Random.Shared.NextDouble();
        Minimize(Noisy, Kept);

        Assert.Equal(3500, Minimize(Noisy, Kept with { Evaluations = 3500 }).Evaluations);
    }

    [Fact]
    public void A_progress_handler_that_throws_loses_nothing()
    {
        using var thrown = new ManualResetEventSlim();
        var listener = new Listener(_ =>
        {
            thrown.Set();
            throw new FormatException();
        });

        Assert.Throws<FormatException>(
            () => Optimizer.Minimize(x => thrown.Wait(Wait.Limit) ? Sphere(x) : 0, Cube, Kept, listener, Token));

        Assert.Equal(Minimize(Sphere).Digest, Minimize(Sphere, Kept).Digest);
    }

    [Fact]
    [StartsProcesses]
    public async Task The_tool_exports_and_reports_a_programs_run_and_says_why_it_cannot_resume_it()
    {
        Interrupted(Kept with { Algorithms = CustomAlgorithmTests.Both }, atCall: 1000);

        var resume = await ToolProcess.Run(_folder.Root, "resume", "run");
        (await ToolProcess.Run(_folder.Root, "export", "run")).Succeeded();
        (await ToolProcess.Run(_folder.Root, "report", "run")).Succeeded();

        Assert.Equal(2, resume.ExitCode);
        Assert.Contains("run the program again", resume.Error);
        Assert.Contains("walker-1", File.ReadAllText(_folder["run/export/population.csv"]));
        Assert.Contains("walker-1", File.ReadAllText(_folder["run/report.html"]));
    }
}
