using Islands.Core.Objectives;
using Islands.Core.Results;
using Islands.Runtime.Summaries.Fitting;

namespace Islands.Runtime.Summaries;

internal enum RunStatus
{
    Running,
    Finished,
    Interrupted,
    Cancelled,
    Failed,
}

/// <summary>Where an island runs, and how often it was restored after a fault.</summary>
internal sealed record IslandPlace(string Node, int Recoveries);

/// <summary>Something that the user should know of, such as a warning or a recovery, at that running time.</summary>
internal sealed record RunEvent(double Seconds, long Evaluations, string Text);

internal sealed record StudyProgress(int Done, int Total);

/// <summary>
/// The state of a run or a study. The terminal, result.json, the report and the dashboard are all drawn from it.
/// </summary>
internal sealed record RunSummary(string Id, RunStatus Status)
{
    /// <summary>Running time, over all resumes.</summary>
    public double Seconds { get; init; }

    public double? TimeLimit { get; init; }

    public long Seed { get; init; }

    /// <summary>Null for a study.</summary>
    public Problem? Problem { get; init; }

    /// <summary>Null for a study. While the run goes on, its routes, front and optima are those of the last snapshot.</summary>
    public Outcome? Outcome { get; init; }

    /// <summary>Null unless the problem is a fit, and while the run goes on.</summary>
    public FitSummary? Fit { get; init; }

    /// <summary>One for each of the outcome's islands.</summary>
    public IReadOnlyList<IslandPlace> Places { get; init; } = [];

    /// <summary>Null for a single run.</summary>
    public StudyProgress? Study { get; init; }

    public IReadOnlyList<RunEvent> Events { get; init; } = [];

    /// <summary>Null if the run has never had a worker, or was stored by a release that did not measure them.</summary>
    public WorkerUse? Workers { get; init; }

    /// <summary>Oldest first. Null unless the run is under way and has some.</summary>
    public IReadOnlyList<OverdueEvaluation>? Overdue { get; init; }

    /// <summary>Why it failed.</summary>
    public string? Error { get; init; }

    /// <summary>How many nodes hold the newest snapshot.</summary>
    public int Copies { get; init; }

    /// <summary>A coordinator that was stopped politely saved this for the next one, so taking it up is no recovery.</summary>
    public bool IsHandedOver { get; init; }

    /// <summary>It failed in a way that leaves its stored values worthless, so it cannot be resumed.</summary>
    public bool IsSpoilt { get; init; }

    /// <summary>Without the history and the sets of points, which progress and status do not show.</summary>
    public RunSummary InBrief() => this with
    {
        Problem = Problem is null ? null : Problem with { Start = [] },
        Fit = null,
        Outcome = Outcome is null ? null : Outcome with
        {
            Front = Outcome.Front is null ? null : [],
            LeastViolating = null,
            Optima = Outcome.Optima is null ? null : [],
            Trace = [],
            Routes = [],
            Islands = [.. Outcome.Islands.Select(island => island with { History = [] })],
        },
    };
}
