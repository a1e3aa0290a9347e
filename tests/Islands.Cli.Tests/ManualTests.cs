using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Islands.Cli.Tests;

/// <summary>
/// The manual's <c>sh</c> blocks are run as written. Commands that need other machines, or hours, stand in <c>text</c> blocks.
/// </summary>
public partial class ManualTests
{
    private static IEnumerable<string> AllPages =>
        Directory.GetFiles(Repository.PathOf("docs"), "*.md")
            .Select(page => $"docs/{Path.GetFileName(page)}").Order().Prepend("README.md");

    public static TheoryData<string> PagesWithCommands => [.. AllPages.Where(page => CommandsOn(page).Length > 0)];

    [Theory]
    [MemberData(nameof(PagesWithCommands))]
    [StartsProcesses]
    public async Task Commands_on_the_page_succeed(string page)
    {
        using var folder = new TempFolder();
        Directory.CreateSymbolicLink(folder["examples"], Repository.PathOf("examples"));
        if (page != "README.md")
        {
            folder.Write("job.yaml", "problem: { builtin: sphere, dimension: 2 }\nislands: [de]\nstop: { target: 0 }");
        }

        var start = new ProcessStartInfo("/bin/sh", ["-ec", string.Join('\n', CommandsOn(page))])
        {
            WorkingDirectory = folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment =
                { ["PATH"] = $"{Path.GetDirectoryName(ToolProcess.Executable)}:{Environment.GetEnvironmentVariable("PATH")}" },
        };
        using var shell = Process.Start(start)!;
        var cancellation = TestContext.Current.CancellationToken;
        var printed = await Task.WhenAll(
            shell.StandardOutput.ReadToEndAsync(cancellation), shell.StandardError.ReadToEndAsync(cancellation));
        await shell.WaitForExitAsync(cancellation);

        Assert.True(shell.ExitCode == 0, string.Concat(printed));
    }

    [Fact]
    public void Links_between_the_pages_lead_somewhere()
    {
        var links = AllPages.SelectMany(page => LocalLink().Matches(Read(page))
            .Select(link => Path.Combine(Path.GetDirectoryName(Repository.PathOf(page))!, link.Groups[1].Value))).ToArray();

        Assert.NotEmpty(links);
        Assert.All(links, target => Assert.True(Path.Exists(target), target));
    }

    private static string Read(string page) => File.ReadAllText(Repository.PathOf(page));

    // The README's first command builds the tool that is being tested, and its second is this test run.
    private static string[] CommandsOn(string page) =>
    [
        .. ShellBlock().Matches(Read(page))
            .SelectMany(block => block.Groups[1].Value.Split('\n', StringSplitOptions.RemoveEmptyEntries))
            .Select(line => line.Replace("dotnet run --project src/Islands.Cli --", "islands", StringComparison.Ordinal))
            .Where(line => !line.StartsWith("dotnet ", StringComparison.Ordinal)),
    ];

    [GeneratedRegex("^```sh\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex ShellBlock();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)[^)]*\)")]
    private static partial Regex LocalLink();
}
