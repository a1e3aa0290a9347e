using Islands.Cli.Commands;
using Islands.Cli.Reproduction;

namespace Islands.Cli.Tests.Published;

[StartsProcesses]
public sealed class ReproduceTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public async Task Without_a_name_the_experiments_are_listed() =>
        Assert.Matches(@"(?m)^niching +Iwase", (await Reproduce("")).Succeeded().Output);

    [Fact]
    public async Task A_table_is_printed_with_a_verdict_for_every_cell()
    {
        var output = (await Reproduce("didc-10d/spheres --runs 1")).Succeeded().Output;
        Assert.Matches(@"(?m)^2 +didc +offset-sphere +mean success +100 +100 +from 85 +1 +agrees$", output);
        Assert.Contains("12 cells", output);
    }

    [Theory]
    [InlineData(1.0045, "Differs", "Met", 0)]
    [InlineData(1.0001, "Agrees", "Missed", 1)]
    [InlineData(1.1, "Differs", "Missed", 1)]
    public void The_paper_and_the_independent_range_are_judged_apart(double ours, string paper, string independent, int strict)
    {
        var figure = new Figure("", "grid", "", "pso index") { Published = "1", Low = 1.004, High = 1.005, ToleranceRuns = 0 };
        var cell = new FigureComparison(figure, new Measurement(ours));

        Assert.Equal((paper, independent, strict), ($"{cell.Paper}", $"{cell.Independent}", ReproduceCommand.StatusOf([cell])));
    }

    [Fact]
    public async Task A_kept_experiment_is_continued_and_never_mixed_with_another()
    {
        const string Words = "niching/himmelblau --out kept --json --runs ";
        var first = await Reproduce(Words + 1);
        Assert.Equal(4, (double)first.Json["cells"][1]["ours"]);
        Assert.Equal(
            File.ReadAllText(Repository.PathOf("examples/reproduce/niching/himmelblau.yaml")),
            File.ReadAllText(_folder["kept/himmelblau.yaml"]));
        Assert.Equal(first.Output, (await Reproduce(Words + 1)).Succeeded().Output);
        var other = await Reproduce(Words + 2);
        Assert.Equal(2, other.ExitCode);
        Assert.Contains("other --runs", other.Error);
    }

    [Theory]
    [InlineData("nothing", "There are: de-archives")]
    [InlineData("pso/nothing", "It has: presets")]
    [InlineData("pso --runs 0", "--runs takes")]
    [InlineData("de-archives", "--data DIR")]
    [InlineData("de-archives --data missing", "names no folder")]
    public async Task Bad_input_is_refused_with_what_would_do(string words, string message)
    {
        var tool = await Reproduce(words);
        Assert.Equal(2, tool.ExitCode);
        Assert.Contains(message, tool.Error);
    }

    public void Dispose() => _folder.Dispose();

    private Task<ToolProcess> Reproduce(string words) =>
        ToolProcess.Run(_folder.Root, ["reproduce", .. words.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
}
