using Islands.Runtime.Summaries;
using static Islands.Cli.Terminal.Amounts;

namespace Islands.Cli.Terminal;

/// <summary>Words for what a run's workers do.</summary>
internal static class WorkerText
{
    /// <summary>How many are evaluating at this moment, or null if that says nothing.</summary>
    public static string? Now(RunSummary run) => run is { Status: RunStatus.Running, Workers: { IsInPlace: false } workers }
        ? $"{workers.Working} of {Counted(workers.Count, "worker")} busy ({Share(workers.Busy)} so far)"
        : null;

    /// <summary>For a table's cell.</summary>
    public static string Brief(RunSummary run) => run.Workers switch
    {
        null => "-",
        { IsInPlace: false } workers when run.Status == RunStatus.Running =>
            $"{workers.Working} of {workers.Count}, {Share(workers.Busy)}",
        var workers => $"{Share(workers.Busy)} of {workers.Count}",
    };

    /// <summary>A sentence on the whole run. None if the workers were not measured, or the objective is quick.</summary>
    public static string[] Overall(RunSummary run) => run.Workers switch
    {
        null or { IsInPlace: true } => [],
        var workers => [$"{Counted(workers.Count, "worker was", "workers were")} busy {Share(workers.Busy)} of the time."],
    };

    /// <summary>The wait for overdue evaluations, or null if there is none.</summary>
    public static string? Waiting(RunSummary run) => run.Overdue switch
    {
        [var only] => $"waiting {Time(only.Seconds)} for one evaluation",
        [var oldest, ..] => $"waiting up to {Time(oldest.Seconds)} for several evaluations",
        _ => null,
    };

    /// <summary>An overdue evaluation's age, node and input.</summary>
    public static string Of(OverdueEvaluation late, RunSummary run)
    {
        var input = FailureText.Details(new(late.X, ""), run.Problem!).TrimEnd();
        return $"An evaluation has been running for {Time(late.Seconds)} on {NodeName(late.Node)}.{input}";
    }

    private static string NodeName(string node) => node is "local" ? "this machine" : $"node {node}";
}
