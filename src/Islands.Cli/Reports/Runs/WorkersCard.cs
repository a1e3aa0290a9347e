using Islands.Cli.Reports.Markup;
using Islands.Cli.Terminal;
using Islands.Runtime.Summaries;
using static Islands.Cli.Reports.Markup.Layout;

namespace Islands.Cli.Reports.Runs;

/// <summary>How busy the workers were, and which evaluations the run is waiting for.</summary>
internal static class WorkersCard
{
    public static Html Of(RunSummary summary, bool isLive)
    {
        if (summary.Workers is not { IsInPlace: false } workers)
        {
            return Html.Empty;
        }

        var words = (isLive ? WorkerText.Now(summary) : null) ?? WorkerText.Overall(summary)[0];
        var overdue = Html.Each(summary.Overdue ?? [], late => $"<pre>{WorkerText.Of(late, summary)}</pre>");
        return Card("workers", "Workers", words, $"{Bar(workers.Busy)}{overdue}", isWide: true);
    }
}
