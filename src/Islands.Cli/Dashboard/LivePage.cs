using System.Diagnostics;
using Islands.Cli.Reports.Markup;

namespace Islands.Cli.Dashboard;

/// <summary>A page as it was at one time. Its tag differs if its text does.</summary>
internal sealed record PageVersion(string Document)
{
    public string Tag { get; } = $"\"{Document.GetHashCode(StringComparison.Ordinal):x}-{Document.Length:x}\"";
}

/// <summary>A page that is drawn only when it is read, once for all readers, and the more rarely the more that costs.</summary>
internal sealed class LivePage(Func<Task<WebPage>> draw)
{
    private const int RestPerWork = 20;
    private static readonly TimeSpan ShortestRest = TimeSpan.FromSeconds(0.9);
    private static readonly TimeSpan LongestRest = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan PollEvery = TimeSpan.FromSeconds(1);

    private readonly Lock _gate = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly TaskCompletionSource _farewellRead = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private WebPage _page = new("Dashboard", Html.Empty);
    private Task<PageVersion>? _version;
    private TimeSpan _due;
    private TimeSpan _lastCost;
    private TimeSpan? _lastRead;
    private string? _farewell;
    private volatile WebPage? _frozen;

    public async Task<PageVersion> ReadAsync()
    {
        var isLast = _farewell is not null;
        try
        {
            return await Current().WaitAsync(Patience);
        }
        catch (TimeoutException)
        {
            return Publish("stale", "Waiting for an answer from the run. This is the last that was heard.");
        }
        finally
        {
            _lastRead = _clock.Elapsed;
            if (isLast)
            {
                _farewellRead.TrySetResult();
            }
        }
    }

    /// <summary>Draws the page for the last time, so that what it is drawn from may be closed.</summary>
    public async Task FreezeAsync()
    {
        var last = _lastRead is null ? Task.FromResult(_page) : Task.Run(draw);
        await Task.WhenAny(last, Task.Delay(Patience));
        _frozen = last.IsCompletedSuccessfully ? last.Result : _page;
    }

    /// <summary>If a browser is watching, waits a moment for it to fetch the final page, which it then keeps.</summary>
    public async Task EndAsync(string farewell)
    {
        lock (_gate)
        {
            (_farewell, _version) = (farewell, null);
        }

        if (_clock.Elapsed - _lastRead < 3 * PollEvery)
        {
            await Task.WhenAny(_farewellRead.Task, Task.Delay(Patience));
        }
    }

    private Task<PageVersion> Current()
    {
        lock (_gate)
        {
            var farewell = _farewell;
            return _version = _version is null || (_version.IsCompleted && _clock.Elapsed >= _due)
                ? Task.Run(() => DrawAsync(farewell))
                : _version;
        }
    }

    private async Task<PageVersion> DrawAsync(string? farewell)
    {
        var start = _clock.Elapsed;
        try
        {
            _page = _frozen ?? await draw();
            return Publish(farewell is null ? "live" : "ended", farewell);
        }
        catch (Exception fault)
        {
            return Publish("stale", $"{fault.Message} Still trying.");
        }
        finally
        {
            // The lesser of two costs passes over a single slow drawing, such as the first.
            var cost = _clock.Elapsed - start;
            var rest = RestPerWork * Math.Min(cost.TotalSeconds, _lastCost.TotalSeconds);
            (_due, _lastCost) =
                (start + TimeSpan.FromSeconds(Math.Clamp(rest, ShortestRest.TotalSeconds, LongestRest.TotalSeconds)), cost);
        }
    }

    private PageVersion Publish(string state, string? notice) => new(_page.ToDocument($"""
        <p id="link" role="status" data-state="{state}"{(notice is null ? " hidden" : "")}>{notice}</p>
        <script src="{DashboardServer.ScriptPath}"></script>
        """));
}
