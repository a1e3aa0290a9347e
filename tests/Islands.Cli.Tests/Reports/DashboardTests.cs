using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Islands.Cli.Dashboard;
using Microsoft.Playwright;

namespace Islands.Cli.Tests.Reports;

[StartsProcesses]
public sealed class DashboardTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    // The program keeps the run slow, so that it leaves the processor to the browser.
    private const string Problem =
        """{ command: [sh, -c, 'while read a rest; do sleep 0.02; echo $a; done'], dimension: 12, bounds: [1, 2] }""";
    private const string Endless =
        $"problem: {Problem}\nislands: [{{ algorithm: de, population: 5, count: 2 }}]\nstop: {{ time: 1h }}";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Page_follows_a_run_to_its_interruption_and_says_when_its_resumed_run_is_killed()
    {
        using var run = Start("run", Endless);
        var address = await Browser.DashboardOf(run);
        var page = await browser.Open(address);
        await Browser.Sees(page, "#nodes .chip", "de-2");
        await page.ClickAsync("#answer summary");
        var evaluations = await page.InnerTextAsync("#answer dd");
        await Wait.Until(async () => await page.InnerTextAsync("#answer dd") != evaluations, "the page moves on");
        await page.WaitForSelectorAsync("#convergence");
        await Browser.Photograph(page, "live");

        Assert.Equal(1, await page.Locator("#answer details[open]").CountAsync());
        Assert.Empty(browser.Errors);
        Assert.All(browser.Requests, request => Assert.StartsWith(address, request, StringComparison.Ordinal));

        run.Signal("INT");
        Assert.Equal(130, (await run.Exit()).ExitCode);
        await page.WaitForSelectorAsync("#link:not([data-state=live])");

        using var resumed = ToolProcess.Start(_folder.Root, ["resume", "out", "--dashboard", $"{new Uri(address).Port}"]);
        await page.WaitForSelectorAsync("#link[data-state=live]", new() { State = WaitForSelectorState.Attached });
        resumed.Kill();
        await Browser.Sees(page, "#link", "Connection lost");
        await Browser.Photograph(page, "lost");
    }

    [Fact]
    public async Task The_folder_is_free_while_the_dashboard_waits_for_its_last_reader()
    {
        using var run = Start("run", Endless);
        using var direct = new SocketsHttpHandler { UseProxy = false };
        using var client = new HttpClient(direct);
        await client.GetStringAsync(await Browser.DashboardOf(run), TestContext.Current.CancellationToken);

        run.Signal("INT");
        await Wait.Until(() => !File.Exists(_folder["out/.lock"]), "the folder is free");

        Assert.False(run.HasExited);
        Assert.Equal(130, (await run.Exit()).ExitCode);
    }

    [Fact]
    public async Task Page_of_a_study_gains_its_runs_as_they_end()
    {
        using var study = Start(
            "study", $"problems: [{Problem}]\nsolvers: {{ a: {{ islands: [de] }} }}\nruns: 5000\nstop: {{ evaluations: 10 }}");
        var page = await browser.Open(await Browser.DashboardOf(study));

        await page.WaitForSelectorAsync("#problems path.box", new() { State = WaitForSelectorState.Attached });
        var runs = await page.InnerTextAsync("#answer dd");
        await Wait.Until(async () => await page.InnerTextAsync("#answer dd") != runs, "more runs have ended");

        Assert.EndsWith("of 5,000", runs, StringComparison.Ordinal);
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task Server_is_on_loopback_and_only_reads_and_only_under_its_own_names()
    {
        using var run = Start("run", Endless);
        using var direct = new SocketsHttpHandler { UseProxy = false };
        using var client = new HttpClient(direct)
        {
            BaseAddress = new Uri(await Browser.DashboardOf(run)),
        };
        async Task<HttpStatusCode> Ask(HttpMethod method, string path, string host)
        {
            using var request = new HttpRequestMessage(method, path) { Headers = { Host = host } };
            using var response = await client.SendAsync(request, TestContext.Current.CancellationToken);
            return response.StatusCode;
        }

        var listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        Assert.Equal(IPAddress.Loopback, Assert.Single(listeners, listener => listener.Port == client.BaseAddress.Port).Address);
        Assert.Equal(HttpStatusCode.OK, await Ask(HttpMethod.Get, "/", "localhost:9"));
        Assert.Equal(HttpStatusCode.BadRequest, await Ask(HttpMethod.Get, "/", "localhost.example"));
        Assert.Equal(HttpStatusCode.MethodNotAllowed, await Ask(HttpMethod.Post, "/", "localhost"));
        Assert.Equal(HttpStatusCode.NotFound, await Ask(HttpMethod.Get, "/run.db", "localhost"));
    }

    [Theory]
    [InlineData("80", "[::1]", true)]
    [InlineData("80", "192.0.2.1", false)]
    [InlineData("80", "node.example", false)]
    [InlineData("80", "", false)]
    [InlineData("0.0.0.0:80", "192.0.2.1", true)]
    [InlineData("[::]:80", "NODE.example", true)]
    [InlineData("0.0.0.0:80", "other.example", false)]
    public void Host_is_admitted_only_if_it_is_known_to_be_this_machine(string option, string host, bool isAdmitted)
    {
        var address = DashboardAddress.Parse(option) with { Alias = "node.example" };

        Assert.Equal(isAdmitted, address.Admits(host, address.Resolve()));
    }

    [Fact]
    public async Task Port_that_is_taken_or_no_port_is_refused_before_a_folder_is_made()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        _folder.Write("job.yaml", Endless);

        (string, string)[] refusals = [($"{taken.LocalEndpoint}", "cannot listen on"), ("70000", "takes PORT or HOST:PORT")];
        foreach (var (port, words) in refusals)
        {
            var run = await ToolProcess.Run(_folder.Root, "run", "job.yaml", "--out", "out", "--dashboard", port);

            Assert.Equal(2, run.ExitCode);
            Assert.Contains(words, run.Error, StringComparison.Ordinal);
            Assert.False(Directory.Exists(_folder["out"]));
        }
    }

    private ToolProcess Start(string command, string text) =>
        ToolProcess.Start(
            _folder.Root, [command, _folder.Write("file.yaml", text), "--out", "out", "--workers", "2", "--dashboard", "0"]);
}
