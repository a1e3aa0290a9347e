using System.Diagnostics;
using Islands.Runtime.Execution;
using Islands.Runtime.Summaries;
using Spectre.Console;

namespace Islands.Cli.Terminal;

/// <summary>Shows a run on standard error until it ends: redrawn in a terminal, and as occasional plain lines in a log.</summary>
internal sealed class ProgressDisplay(IRunner runner, RunSummary? earlier)
{
    private static readonly TimeSpan RedrawEvery = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LookEvery = TimeSpan.FromSeconds(1);

    private readonly ProgressText _text = new();
    private readonly HashSet<RunEvent> _told = [.. earlier?.Events ?? []];

    /// <summary>Returns when the run has ended, or <paramref name="abandoned"/> completes.</summary>
    public async Task FollowAsync(Task abandoned)
    {
        var ended = Task.WhenAny(runner.Completion, abandoned);
        var isTerminal = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

        // A run that is over in a moment needs no display.
        if (await Task.WhenAny(ended, Task.Delay(2 * RedrawEvery)) != ended)
        {
            await (isTerminal ? DrawAsync(ended) : LogAsync(ended));
        }

        if (runner.Completion.IsCompletedSuccessfully)
        {
            TellEvents(await runner.Completion, Console.Error.WriteLine);
        }
    }

    private Task DrawAsync(Task ended)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Console.Error),
            Ansi = AnsiSupport.Yes,
            Interactive = InteractionSupport.Yes,
        });
        return console.Live(Text.Empty).AutoClear(true).StartAsync(async live =>
        {
            await foreach (var summary in WatchAsync(RedrawEvery, ended))
            {
                TellEvents(summary, warning =>
                {
                    // The warning is printed where the display stood, so that is wiped first.
                    live.UpdateTarget(Text.Empty);
                    console.WriteLine(warning);
                });
                string[] lines = [_text.Line(summary, withBar: true), .. ProgressText.Islands(summary)];
                live.UpdateTarget(new Text(PlainText.Of(string.Join('\n', lines))));
            }
        });
    }

    private async Task LogAsync(Task ended)
    {
        var clock = Stopwatch.StartNew();
        var next = 0.5;
        await foreach (var summary in WatchAsync(LookEvery, ended))
        {
            TellEvents(summary, Console.Error.WriteLine);
            var line = _text.Line(summary, withBar: false);
            if (clock.Elapsed.TotalSeconds >= next)
            {
                // Often at first, to show that it works, then rarely enough for a week's log.
                next = clock.Elapsed.TotalSeconds + Math.Clamp(clock.Elapsed.TotalSeconds / 2, 1, 600);
                Console.Error.WriteLine($"{Amounts.Time(Math.Round(summary.Seconds))}: {line}");
            }
        }
    }

    private async IAsyncEnumerable<RunSummary> WatchAsync(TimeSpan every, Task ended)
    {
        while (!ended.IsCompleted)
        {
            var query = runner.GetSummaryAsync(isFull: false);
            if (await Task.WhenAny(query, ended) == query && query.IsCompletedSuccessfully)
            {
                yield return await query;
            }

            await Task.WhenAny(ended, Task.Delay(every));
        }
    }

    private void TellEvents(RunSummary summary, Action<string> write)
    {
        foreach (var news in summary.Events.Where(_told.Add))
        {
            write($"warning: {PlainText.Of(news.Text)}");
        }
    }
}
