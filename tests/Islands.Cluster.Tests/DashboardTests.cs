using Microsoft.Playwright;

namespace Islands.Cluster.Tests;

public sealed class DashboardTests(Browser browser) : IClassFixture<Browser>
{
    private const string Endless = """
        problem: { command: [sh, -c, 'while read a rest; do sleep 0.05; echo $a; done'], dimension: 2, bounds: [1, 2] }
        islands: [{ algorithm: de, population: 5, count: 3 }]
        stop: { time: 1h }
        checkpoint_every: 1s
        """;

    [Fact]
    public async Task Dashboards_of_a_node_and_of_a_client_show_a_lost_node_and_where_its_island_went()
    {
        using var cluster = await TestCluster.Start(3, "--dashboard", "0");
        var (coordinator, victim) = (await cluster.Coordinator(), await cluster.Worker());
        var id = await cluster.Submit(cluster.Folder.Write("job.yaml", Endless));
        var page = await browser.Open(await Browser.DashboardOf(cluster[cluster.Seeds.Except([coordinator, victim]).Single()]));
        await Tile(page, victim).Locator(".chip").WaitForAsync();
        await Browser.Sees(page, "#runs .running", "running");
        await Browser.Photograph(page, "cluster");
        await page.ClickAsync($"a:text('{id}')");
        await page.WaitForSelectorAsync("#convergence");

        cluster[victim].Kill();

        await Tile(page, victim).Locator(".gone").WaitForAsync();
        await Browser.Sees(page, "#incidents", $"Lost {victim}");
        await Wait.Until(
            async () => await page.Locator(".node:has(.up) .chip").CountAsync() == 3, "the other nodes have all islands");
        await Browser.Photograph(page, "node-lost");
        Assert.Empty(browser.Errors);

        using var client = ToolProcess.Start(cluster.Folder.Root, ["attach", id, "--dashboard", "0", .. cluster.ClusterWords]);
        page = await browser.Open(await Browser.DashboardOf(client));
        await Browser.Sees(page, "#incidents", $"Lost {victim}");
        await Browser.Sees(page, "#nodes h3:has(small)", coordinator);

        Array.ForEach(cluster.Seeds, seed => cluster[seed].Kill());

        await Browser.Sees(page, "#link", "Waiting for an answer");
        Assert.Equal(3, await page.Locator(".chip").CountAsync());
    }

    private static ILocator Tile(IPage page, string address) => page.Locator(".node", new() { HasText = address });
}
