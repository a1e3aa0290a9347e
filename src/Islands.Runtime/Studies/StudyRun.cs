using System.Diagnostics;
using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Core.Results;

namespace Islands.Runtime.Studies;

/// <summary>One run of a study, from its settings to its row as it is to be stored.</summary>
/// <param name="problemIndex">The problem's place in the study.</param>
/// <param name="problem">That problem.</param>
/// <param name="describe">Makes the run's settings.</param>
/// <param name="row">The row, without results.</param>
internal sealed class StudyRun(int problemIndex, StudyProblem problem, Func<RunSpec> describe, StudyRow row)
{
    private readonly Stopwatch _clock = new();
    private SharedRun? _shared;

    public int ProblemIndex => problemIndex;

    /// <summary>
    /// Runs with one worker on the calling thread. Returns null once it is worth going on with <see cref="Share"/> instead.
    /// </summary>
    /// <exception cref="OperationCanceledException">Cancelled; the run is made again later.</exception>
    /// <exception cref="ObjectiveException">The study cannot go on.</exception>
    public byte[]? RunAlone(WorkerSite site, Func<bool> areWorkersSpare, CancellationToken cancellation)
    {
        _clock.Start();
        var (spec, objective) = (describe(), problem.Objective);

        // With a time limit, more workers would give this run more evaluations than those that it is compared with.
        if (objective is CheapObjective || objective.PrefersBatches || spec.Stop.Time is not null)
        {
            return Encode(InlineRun.Run(spec, objective, site, cancellation));
        }

        using var worker = objective.StartWorker(site);
        _shared = new SharedRun(spec);
        return _shared.RunAlone(worker, areWorkersSpare, cancellation) is { } outcome ? Encode(outcome) : null;
    }

    /// <summary>Does the rest on the calling thread, with other workers evaluating.</summary>
    public byte[] Share(Func<double[], Task<PointResults>> evaluate, CancellationToken cancellation) =>
        Encode(_shared!.Share(evaluate, cancellation));

    /// <summary>A row's seconds are those of one worker, so that they compare whoever helped.</summary>
    private byte[] Encode(Outcome outcome)
    {
        var timed = row with { Seconds = _clock.Elapsed.TotalSeconds + (_shared?.SecondsSaved ?? 0) };
        return StoredRow.Encode(timed.With(outcome, problem.Problem, problem.Objective));
    }
}
