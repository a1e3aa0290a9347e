using Islands.Cli.Dashboard;
using Islands.Cli.Reports.Markup;
using Islands.Runtime;

namespace Islands.Cli.Tests.Reports;

public sealed class LivePageTests
{
    [Fact]
    public async Task Readers_share_one_drawing()
    {
        var (drawings, drawn) = (0, new TaskCompletionSource<WebPage>());
        var page = new LivePage(() =>
        {
            Interlocked.Increment(ref drawings);
            return drawn.Task;
        });

        Task<PageVersion>[] readers = [.. Enumerable.Range(0, 50).Select(_ => page.ReadAsync())];
        drawn.SetResult(new WebPage("one", Html.Empty));
        await Task.WhenAll(readers);
        await Wait.Until(() => drawings > 0, "the page is drawn");

        Assert.Equal(1, drawings);
    }

    [Fact]
    public async Task Source_that_fails_leaves_the_last_page_with_a_notice_and_the_end_is_drawn_afresh()
    {
        var answer = Task.FromResult(new WebPage("first", Html.Empty));
        var page = new LivePage(() => answer);
        await Reads(page, "<title>first");

        answer = Task.FromException<WebPage>(new RunFailedException("The cluster is away."));
        Assert.Contains("<title>first", await Reads(page, "data-state=\"stale\">The cluster is away."), StringComparison.Ordinal);

        answer = Task.FromResult(new WebPage("last", Html.Empty));
        var end = page.EndAsync("Over.");
        Assert.Contains("<title>last", await Reads(page, "data-state=\"ended\">Over."), StringComparison.Ordinal);
        await end;
    }

    private static async Task<string> Reads(LivePage page, string words)
    {
        var document = "";
        await Wait.Until(
            async () => (document = (await page.ReadAsync()).Document).Contains(words, StringComparison.Ordinal),
            $"it says {words}");
        return document;
    }
}
