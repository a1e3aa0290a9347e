namespace Islands.Cli.Tests.Published;

[StartsProcesses]
public sealed class AnalyzeTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("pso --inertia 0.729 --c1 1.49445 --c2 1.49445", "index", 0.90713, 5e-4)]
    [InlineData("lnr --population 20 --c 1.8", "critical_c", 1.78166, 2e-5)]
    [InlineData("de --cr 0.5", "critical_f", 0.3663, 0.002)]
    [InlineData("de --cr 0.5 --population 20", "critical_f", 0.595, 0.015)]
    public async Task Each_analysis_gives_its_known_figure(string words, string key, double expected, double tolerance) =>
        Assert.Equal(expected, (double)(await Analyze($"{words} --json")).Json[key], tolerance);

    [Fact]
    public async Task A_swarm_that_cannot_be_stable_has_no_boundary()
    {
        var output = (await Analyze("pso --inertia 1.2")).Succeeded().Output;
        Assert.Contains("it spreads", output);
        Assert.Matches(@"critical c +- ", output);
    }

    [Theory]
    [InlineData("pso --cr 0.5", "not --cr")]
    [InlineData("pso --c1 nan", "--c1 takes a number")]
    [InlineData("de --population 3", "--population takes a number from 4")]
    [InlineData("lnr --population 7.5", "whole number")]
    [InlineData("cmaes", "'pso'")]
    public async Task Bad_settings_are_refused_by_name(string words, string message)
    {
        var tool = await Analyze(words);
        Assert.Equal(2, tool.ExitCode);
        Assert.Contains(message, tool.Error);
    }

    public void Dispose() => _folder.Dispose();

    private Task<ToolProcess> Analyze(string words) => ToolProcess.Run(_folder.Root, ["analyze", .. words.Split(' ')]);
}
