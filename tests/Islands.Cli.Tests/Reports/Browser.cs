using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace Islands.Tests;

/// <summary>The Chromium on PATH, headless. A test that needs it is skipped where there is none.</summary>
public sealed partial class Browser : IAsyncDisposable
{
    private static readonly string[] OffTheNetwork =
    [
        "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
        "--disable-sync",
    ];

    private static readonly float Patience = (float)Wait.Limit.TotalMilliseconds;

    private IPlaywright? _playwright;
    private IBrowser? _chromium;

    /// <summary>The errors of the page that was opened last: of its script, and whatever its policy refused.</summary>
    public ConcurrentQueue<string> Errors { get; private set; } = [];

    /// <summary>The addresses that it asked for.</summary>
    public ConcurrentQueue<string> Requests { get; private set; } = [];

    public async Task<IPage> Open(string address)
    {
        await Start();
        await Task.WhenAll(_chromium.Contexts.Select(context => context.CloseAsync()));
        var page = await _chromium.NewPageAsync(new() { ViewportSize = new() { Width = 1200, Height = 800 } });
        var (errors, requests) = (Errors, Requests) = ([], []);
        page.SetDefaultTimeout(Patience);
        page.PageError += (_, error) => errors.Enqueue(error);
        page.Console += (_, message) => errors.Enqueue(message.Text);
        page.Request += (_, request) => requests.Enqueue(request.Url);
        await page.GotoAsync(new Uri(address).AbsoluteUri);
        return page;
    }

    public static Task Sees(IPage page, string selector, string text) =>
        page.Locator(selector, new() { HasText = text }).First.WaitForAsync();

    /// <summary>Keeps a picture to look at, if ISLANDS_SCREENSHOTS names a folder for it.</summary>
    public static Task Photograph(IPage page, string name) =>
        Environment.GetEnvironmentVariable("ISLANDS_SCREENSHOTS") is { } folder
            ? page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{name}.png"), FullPage = true })
            : Task.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        await (_chromium?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright?.Dispose();
    }

    internal static async Task<string> DashboardOf(ToolProcess tool)
    {
        await Wait.Until(() => Announcement().IsMatch(tool.Error) || tool.HasExited, "the dashboard is open");
        Assert.Matches(Announcement(), tool.Error);
        return Announcement().Match(tool.Error).Groups[1].Value;
    }

    [GeneratedRegex(@"The dashboard is at (\S+)")]
    private static partial Regex Announcement();

    private async Task Start()
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "chromium")).FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, "There is no chromium on PATH.");
        ProcessGuardAttribute.RequireMark();
        _playwright ??= await Playwright.CreateAsync();
        _chromium ??=
            await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = path, Args = OffTheNetwork, Timeout = Patience });
    }
}
