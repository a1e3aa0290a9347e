using Islands.Runtime.Summaries;
using static Islands.Cli.Terminal.Amounts;

namespace Islands.Cli.Terminal;

/// <summary>Words for a run under way. The rate is that of the last minute or so, which a resume or a new node changes.</summary>
internal sealed class ProgressText
{
    private const int BarWidth = 24;
    private const int IslandsShown = 12;

    private readonly Queue<(double Seconds, long Done)> _recent = new();

    /// <summary>The budget, the rate, the time left, the workers and the best value.</summary>
    public string Line(RunSummary summary, bool withBar)
    {
        var (done, total, unit) = summary.Study is { } study
            ? (study.Done, study.Total, "run")
            : (summary.Outcome?.Evaluations ?? 0, summary.Outcome?.Budget, "evaluation");
        var rate = RateAt(summary.Seconds, done);
        double?[] limits = [rate > 0 ? (total - done) / rate : null, summary.TimeLimit - summary.Seconds];
        double?[] shares = [done / (double?)total, summary.Seconds / summary.TimeLimit];
        var filled = (int)(BarWidth * Math.Clamp(shares.Max() ?? 0, 0, 1));
        string?[] parts =
        [
            withBar && shares.Max() is not null ? $"[{new string('#', filled)}{new string('.', BarWidth - filled)}]" : null,
            total is { } all ? $"{Count(done)} of {Counted(all, unit)}" : Counted(done, unit),
            summary.Outcome is { FailedEvaluations: > 0 and var failed } ? $"{Count(failed)} failed" : null,
            rate > 0 ? Rate(rate) : null,
            limits.Min() is { } left ? $"{Time(Math.Max(0, Math.Round(left)))} left" : null,
            WorkerText.Now(summary),
            WorkerText.Waiting(summary),
            !withBar && summary.Outcome?.Best is { } best ? $"best {Best(best)}" : null,
        ];
        return string.Join("  ", parts.OfType<string>());
    }

    public static IEnumerable<string> Islands(RunSummary summary)
    {
        if (summary.Outcome is not { Islands.Count: > 0 } outcome)
        {
            return [];
        }

        var sign = summary.Problem?.Sign ?? 1;
        var islands = outcome.Islands.Zip(summary.Places);
        var shown = outcome.Islands.Count <= IslandsShown
            ? islands
            : islands.OrderBy(pair => (pair.First.Best is null, pair.First.Violation, sign * pair.First.Best)).Take(IslandsShown);
        string[][] rows =
        [
            .. shown.Select(pair => new[]
            {
                pair.First.Name,
                pair.Second.Node is "local" ? "" : pair.Second.Node,
                Count(pair.First.Evaluations),
                outcome.Front is null ? Best(pair.First) : "",
            }),
        ];
        return Columns.Align([["island", "", "evaluations", outcome.Front is null ? "best" : ""], .. rows], textColumns: 2);
    }

    private double RateAt(double seconds, long done)
    {
        if (_recent.Count > 0 && _recent.Last().Done > done)
        {
            _recent.Clear();
        }

        if (_recent.Count == 0 || _recent.Last().Done < done)
        {
            _recent.Enqueue((seconds, done));
        }

        while (_recent.Count > 20 && _recent.Peek().Seconds < seconds - 60)
        {
            _recent.Dequeue();
        }

        var oldest = _recent.Peek();
        return seconds > oldest.Seconds ? (done - oldest.Done) / (seconds - oldest.Seconds) : 0;
    }
}
