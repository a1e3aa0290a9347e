namespace Islands.Cli.Tests.Running;

[StartsProcesses]
public sealed class ParallelRunTests : IDisposable
{
    private const int Workers = 3;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("listed")]
    [InlineData("default")]
    [InlineData("front")]
    public async Task A_number_gives_one_answer_with_any_workers_and_through_a_kill(string kind)
    {
        var job = ParallelTrials.Job(kind);

        using var resumed = await KillAndResume(job);

        await Trials.AssertSameAsQuiet(job, resumed.Json);
        Assert.InRange(Trials.Calls(_folder), ParallelTrials.Budget, ParallelTrials.Budget + Workers);
    }

    [Fact]
    public async Task With_auto_a_kill_loses_no_paid_evaluation_and_the_budget_is_exact()
    {
        using var resumed = await KillAndResume(ParallelTrials.Job("default", "auto"));

        Assert.Equal(ParallelTrials.Budget, (long)resumed.Json["evaluations"]);
        Assert.InRange(Trials.Calls(_folder), ParallelTrials.Budget, ParallelTrials.Budget + Workers);
    }

    private async Task<ToolProcess> KillAndResume(string job)
    {
        using var run =
            ToolProcess.Start(_folder.Root, ["run", Trials.Write(_folder, job), "--out", "out", "--workers", $"{Workers}"]);
        await run.Until(() => Trials.Calls(_folder) >= ParallelTrials.Budget / 3, "a third of the budget is spent");
        run.Kill();
        Assert.InRange(Trials.Calls(_folder), 0, ParallelTrials.Budget - 1);
        return await ToolProcess.Run(_folder.Root, "resume", "out", "--workers", "11", "--json");
    }
}
