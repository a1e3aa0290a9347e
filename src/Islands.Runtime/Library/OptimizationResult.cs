using Islands.Core.Results;
using Islands.Runtime.Summaries;

namespace Islands;

/// <summary>What a run found, in the problem's own units and sign.</summary>
public sealed class OptimizationResult
{
    private readonly RunSummary _summary;
    private readonly Outcome _outcome;
    private readonly Solution? _best;

    internal OptimizationResult(RunSummary summary, IEnumerable<string> warnings)
    {
        (_summary, _outcome, _best) = (summary, summary.Outcome ?? new(), Solution.BestOf(summary));
        Front = [.. (_outcome.Front ?? []).Select(point => new Solution(summary.Problem!, point))];
        LeastViolating = [.. (_outcome.LeastViolating ?? []).Select(point => new Solution(summary.Problem!, point))];
        Optima = [.. (_outcome.Optima ?? []).Select(point => new Solution(summary.Problem!, point))];
        Outputs = (summary.Problem?.OutputNames ?? []).Zip(_outcome.Best?.NamedOutputs ?? []).ToDictionary();
        ObjectiveNames = summary.Problem?.ObjectiveCaptions() ?? [];
        ConstraintNames = summary.Problem?.ConditionCaptions() ?? [];
        Islands = [.. _outcome.Islands.Select(island => new IslandResult(island))];
        string[] failures = _outcome.Failure is { } sample
            ? [FailureText.Counted(sample, summary.Problem!, _outcome.FailedEvaluations)]
            : [];
        Warnings =
            [.. warnings, .. summary.Events.Select(happening => happening.Text), .. failures, .. summary.Fit?.Warnings ?? []];
        Fit = summary.Fit is { } fit ? new FitResult(fit, summary.Problem!) : null;
    }

    /// <summary>Whether a stop rule ended the run. False if it was cancelled first.</summary>
    public bool IsFinished => _summary.Status == RunStatus.Finished;

    /// <summary>The job's <c>stop</c> key that ended the run, such as <c>evaluations</c> or <c>target</c>.</summary>
    public string? StopReason => _outcome.StopReason?.Word();

    /// <summary>False with several objectives, and if the run was cancelled before any evaluation had succeeded.</summary>
    public bool HasBest => _best is not null;

    /// <summary>The best point ever evaluated; if none was feasible, the least violating one.</summary>
    /// <exception cref="InvalidOperationException">There is none; see <see cref="HasBest"/>.</exception>
    public Solution Best => _best ?? throw new InvalidOperationException(_summary.Problem?.Objectives > 1
        ? $"With several objectives there is no best point. See {nameof(Front)}."
        : "There is no best point, since no evaluation has succeeded yet.");

    /// <summary>A simulator's named <c>outputs</c> at the best point. Empty if there is no such point.</summary>
    public IReadOnlyDictionary<string, double> Outputs { get; }

    /// <summary>What each of <see cref="Solution.Values"/> is called: its name, its formula, or f1, f2 and so on.</summary>
    public IReadOnlyList<string> ObjectiveNames { get; }

    /// <summary>The same for <see cref="Solution.Constraints"/>.</summary>
    public IReadOnlyList<string> ConstraintNames { get; }

    /// <summary>With several objectives, the feasible points that no other dominates. Otherwise empty.</summary>
    public IReadOnlyList<Solution> Front { get; }

    /// <summary>If <see cref="Front"/> is empty, the points that miss the constraints and goals least.</summary>
    public IReadOnlyList<Solution> LeastViolating { get; }

    /// <summary>With niching islands, the distinct optima, best first. Otherwise empty.</summary>
    public IReadOnlyList<Solution> Optima { get; }

    /// <summary>The standard errors and correlations of a least-squares fit. Null for any other problem.</summary>
    public FitResult? Fit { get; }

    /// <summary>The evaluations that counted, failed ones included, over all resumes.</summary>
    public long Evaluations => _outcome.Evaluations;

    /// <summary>The evaluations that threw or gave NaN. <see cref="Warnings"/> shows one with its input.</summary>
    public long FailedEvaluations => _outcome.FailedEvaluations;

    /// <summary>The running time, over all resumes.</summary>
    public TimeSpan Elapsed => TimeSpan.FromSeconds(_summary.Seconds);

    /// <summary>The seed that repeats this run.</summary>
    public long Seed => _summary.Seed;

    /// <summary>Equal for two runs of the same release that took the same steps.</summary>
    public string Digest => _outcome.Digest;

    /// <summary>Each island's part.</summary>
    public IReadOnlyList<IslandResult> Islands { get; }

    /// <summary>What the tool would have printed as warnings: poor settings, recoveries and failed evaluations.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The document that <c>islands run --json</c> prints.</summary>
    public string ToJson() => ResultJson.Of(_summary);
}
