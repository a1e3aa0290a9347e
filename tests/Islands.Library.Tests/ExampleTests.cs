using System.Diagnostics;
using System.Text.RegularExpressions;
using static Islands.Library.Tests.Calls;

namespace Islands.Library.Tests;

public sealed partial class ExampleTests
{
    [Fact]
    [StartsProcesses]
    public async Task The_example_prints_its_answers_and_the_library_prints_nothing()
    {
        using var folder = new TempFolder();
        var output = Path.GetRelativePath(Repository.PathOf("tests/Islands.Library.Tests"), AppContext.BaseDirectory);
        var start = new ProcessStartInfo(Repository.PathOf($"examples/library/{output}/LibraryExample"), [folder["spring"]])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var example = Process.Start(start)!;
        var (answers, error) = (example.StandardOutput.ReadToEndAsync(Token), example.StandardError.ReadToEndAsync(Token));
        await example.WaitForExitAsync(Token);

        Assert.Matches(@"\A(\d+: .*\n)*\z", await error);
        Assert.Matches(
            """
            \ARosenbrock: \S+ at x\[1\] = 1\.0000
            Spring: 0\.012[67]\d with \d+ coils
            Parts: 1 of cfrp, and 12000 ohms
            Front: from x = -?0\.[01] to (1\.9|2\.[01])
            Ask and tell: target
            Stability index: 1\.09
            climber-1, climber-2, pull-1, shade-1: target
            \z
            """,
            await answers);
    }

    [Fact]
    public async Task The_examples_job_finds_the_lightest_spring()
    {
        var assembly = typeof(LibraryExample.Spring).Assembly.Location;
        var options = new OptimizerOptions { Settings = $"problem: {{ assembly: '{assembly}' }}" };

        var result = await Optimizer.RunJobAsync(Repository.PathOf("examples/library/spring.yaml"), options, null, Token);

        Assert.True(result.Best.IsFeasible);
        Assert.InRange(result.Best.Value, 0.012665, 0.0128);
    }

    [Fact]
    public void The_manuals_code_is_the_examples()
    {
        var example =
            Unindented(string.Concat(Directory.GetFiles(Repository.PathOf("examples/library")).Select(File.ReadAllText)));
        var blocks = CodeBlock().Matches(File.ReadAllText(Repository.PathOf("docs/library.md")));

        Assert.NotEmpty(blocks);
        Assert.All(blocks, block => Assert.Contains(Unindented(block.Groups[1].Value), example));
    }

    private static string Unindented(string code) => string.Join('\n', code.Split('\n').Select(line => line.Trim()));

    [GeneratedRegex("```(?:csharp|yaml)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
