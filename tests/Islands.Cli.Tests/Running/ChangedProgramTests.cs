namespace Islands.Cli.Tests.Running;

[StartsProcesses]
public sealed class ChangedProgramTests : IDisposable
{
    private const string Job = """
        problem:
          variables: { a: [-5, 5], b: [-5, 5] }
          command: python3 model.py
        stop: { evaluations: 300 }
        """;

    private const string Program = """
        import os, sys, time
        for line in sys.stdin:
            a, b = map(float, line.split())
            with open("calls", "a") as calls:
                calls.write(".")
            while os.path.exists("hold") and os.path.getsize("calls") > 100:
                time.sleep(0.01)
            print((a - 1)**2 + abs(b - 2), flush=True)
        """;

    private readonly TempFolder _folder = new();

    private long Calls => File.Exists(_folder["calls"]) ? new FileInfo(_folder["calls"]).Length : 0;

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("INT", "abs(b - 2) + 100", "this objective gives 10")]
    [InlineData("KILL", "abs(b - 2) + 100", "this objective gives 10")]
    [InlineData("INT", "float('nan')", "this objective fails there")]
    public async Task A_program_that_gives_other_values_is_named_and_refused_without_force(
        string signal, string term, string difference)
    {
        await StartAndStop(signal);
        _folder.Write("model.py", Program.Replace("abs(b - 2)", term));

        using var refused = await ToolProcess.Run(_folder.Root, "resume", "out");
        _folder.Write("model.py", Program.Replace("abs(b - 2)", "abs(b - 2) + 100"));
        using var forced = await ToolProcess.Run(_folder.Root, "resume", "out", "--force", "--json");

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("warning: Changed since the run began: model.py.", refused.Error);
        Assert.Contains(difference, refused.Error);
        Assert.Contains("--force", refused.Error);
        Assert.Contains("model.py", forced.Error);
        Assert.Equal(300, (int)forced.Json["evaluations"]);
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData("\n# A comment changes no value.", 1)]
    public async Task Only_a_changed_program_is_tried_again_and_goes_on_if_it_agrees(string addition, int extraCalls)
    {
        _folder.Write("model.py", Program);
        (await ToolProcess.Run(_folder.Root, "run", _folder.Write("job.yaml", Job), "--out", "out", "--seed", "1")).Succeeded();
        _folder.Write("model.py", Program + addition);

        using var resumed = (await ToolProcess.Run(_folder.Root, "resume", "out", "--evaluations", "320")).Succeeded();

        Assert.Equal(extraCalls > 0, resumed.Error.Contains("model.py"));
        Assert.Equal(320 + extraCalls, Calls);
    }

    private async Task StartAndStop(string signal)
    {
        _folder.Write("model.py", Program);
        _folder.Write("hold", "");
        using var run = ToolProcess.Start(
            _folder.Root, ["run", _folder.Write("job.yaml", Job), "--out", "out", "--seed", "1", "--workers", "1"]);
        await run.Until(() => Calls > 100, "the run is under way");
        run.Signal(signal);
        await run.Exit();
        File.Delete(_folder["hold"]);
    }
}
