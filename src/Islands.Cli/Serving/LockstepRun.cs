using System.Diagnostics;
using Islands.Core;
using Islands.Core.Contracts;
using Islands.Core.Evolution;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Runtime.Execution.Dispatch;
using Islands.Runtime.Jobs;
using Islands.Runtime.Studies;
using Islands.Runtime.Summaries;
using Islands.Runtime.Summaries.Fitting;

namespace Islands.Cli.Serving;

/// <summary>
/// A run with one worker and no folder, on the calling thread. The points that all islands are waiting for go out together, so a
/// quick objective pays for few round trips. The result is the one that the actors give.
/// </summary>
internal sealed class LockstepRun(Job job, bool splitsBatches, IProgress<OptimizationProgress> progress)
{
    /// <summary>What a stop can lose, and how late it can come, unless one evaluation takes longer.</summary>
    private const double ChunkSeconds = 0.05;

    private const double ProgressSeconds = 0.2;
    private const int JudgedForNoise = 1000;

    private readonly Archipelago _archipelago = new(job.Spec);
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly NoiseDetector _noise = new(job.Spec);
    private readonly List<Island> _inEpoch = [];
    private readonly List<(Island Island, PendingPoints Points)> _asked = [];
    private readonly List<Evaluation> _fitted = [];
    private readonly List<RunEvent> _events = [];
    private readonly Block _points = new(0, job.Spec.Problem.Variables.Count);
    private readonly int _width = job.Spec.Problem.Outputs;
    private double[] _outputs = [];
    private string?[] _failures = [];
    private int _chunk = splitsBatches ? 1 : int.MaxValue;
    private EvaluationCost _cost = EvaluationCost.Unknown;
    private long _evaluated;
    private double _reportedAt;
    private string? _failureNotice;
    private bool _hasThrown;

    private double Seconds => _clock.Elapsed.TotalSeconds;

    private bool IsOutOfTime => _clock.Elapsed >= job.Spec.Stop.Time;

    /// <summary>Runs with <c>parallel</c> or without waiting keep points open, which needs the dispatcher.</summary>
    public static bool Suits(RunSpec spec) => !spec.Parallel.IsGiven && !spec.IsFree;

    public RunSummary Run(CancellationToken cancellation)
    {
        using var worker = job.Objective.StartWorker(new WorkerSite(0, "", _ => { }));
        using var recorded = new PointRecord(job.Spec).Before(worker);
        while (Gather() is > 0 and var count)
        {
            var done = Evaluate(recorded, count, cancellation);
            _hasThrown |= _failures.AsSpan(0, done).ContainsAnyExcept((string?)null);
            _archipelago.IsPatient = !_hasThrown && _cost.IsQuickWhenUndisturbed;
            Scatter(done, isHalted: done < count);
            if (done < count)
            {
                return IsOutOfTime ? Conclude(RunStatus.Finished, StopReason.Time) : Conclude(RunStatus.Interrupted, null);
            }
        }

        return Conclude(RunStatus.Finished, null);
    }

    /// <summary>Lets every island go on until it waits for points, and lists those. None are left when the run is over.</summary>
    private int Gather()
    {
        _asked.Clear();
        var count = 0;
        while (_asked.Count < _inEpoch.Count || TryBeginEpoch())
        {
            var island = _inEpoch[_asked.Count];
            if (!island.TryAsk(out var pending))
            {
                _inEpoch.RemoveAt(_asked.Count);
                _archipelago.End(island);
                continue;
            }

            _asked.Add((island, pending));
            _points.Reserve(count + pending.Count);
            for (var i = 0; i < pending.Count; i++)
            {
                pending.X(i).CopyTo(_points[count++]);
            }
        }

        return count;
    }

    private bool TryBeginEpoch()
    {
        if (_archipelago.TryBegin(out var island))
        {
            _inEpoch.Add(island);
        }

        return island is not null;
    }

    /// <returns>How many were evaluated before the run had to stop.</returns>
    private int Evaluate(IWorker worker, int count, CancellationToken cancellation)
    {
        if (_failures.Length < count)
        {
            _failures = new string?[_points.Capacity];
            _outputs = new double[_points.Capacity * _width];
        }

        var done = 0;
        while (done < count && !IsOutOfTime)
        {
            ReportProgress(done);
            var (size, started) = (Math.Min(_chunk, count - done), Seconds);
            try
            {
                worker.Evaluate(
                    _points, done, _outputs.AsSpan(done * _width, size * _width), _failures.AsSpan(done, size), cancellation);
            }
            catch (OperationCanceledException)
            {
                break;
            }

            var seconds = Math.Max(Seconds - started, 1e-9);
            _cost = _cost.After(size, seconds / size);
            done += size;
            if (splitsBatches)
            {
                // It grows by steps, since a point that was known or failed at once says nothing of the others.
                _chunk = (int)Math.Clamp(size * ChunkSeconds / seconds, 1, Math.Max(_chunk, 2 * size));
            }
        }

        return done;
    }

    private void Scatter(int done, bool isHalted)
    {
        var first = 0;
        foreach (var (island, pending) in _asked)
        {
            var own = Math.Clamp(done - first, 0, pending.Count);
            _outputs.AsSpan(first * _width, pending.Outputs.Length).CopyTo(pending.Outputs);
            Observe(island, pending, own);
            var failures = _failures.AsSpan(first, pending.Count);
            if (isHalted)
            {
                island.TellSome(pending, [.. Enumerable.Range(0, pending.Count).Select(i => i < own)], failures);
            }
            else
            {
                island.Tell(pending, failures);
            }

            first += pending.Count;
        }
    }

    /// <summary>Watches for noise, and keeps what the standard errors of a fit are worked out from.</summary>
    private void Observe(Island island, PendingPoints pending, int count)
    {
        var isFit = job.Spec.Problem.Residuals > 0 && job.Record != RecordMode.None;
        for (var i = 0; i < count && (isFit || _evaluated < JudgedForNoise); i++)
        {
            var evaluation = new Evaluation(pending.X(i).ToArray(), pending.OutputsOf(i).ToArray(), "");
            if (_noise.ShowsNoise(island.Index, evaluation))
            {
                _events.Add(new RunEvent(Seconds, _evaluated, NoiseDetector.Warning));
            }

            if (isFit)
            {
                _fitted.Add(evaluation);
            }
        }

        _evaluated += count;
    }

    private void ReportProgress(int untold)
    {
        if (Seconds - _reportedAt >= ProgressSeconds)
        {
            var summary = Summarize(RunStatus.Running);
            var outcome = summary.Outcome! with { Evaluations = summary.Outcome.Evaluations + untold };
            RunEvent[] notice = outcome.Failure is { } sample
                ? [new(
                    Seconds, _evaluated, _failureNotice ??= FailureText.Notice + FailureText.Details(sample, job.Spec.Problem))]
                : [];
            progress.Report(new(summary with { Outcome = outcome, Events = [.. _events, .. notice] }));
            _reportedAt = Seconds;
        }
    }

    private RunSummary Conclude(RunStatus status, StopReason? reason)
    {
        var summary = Summarize(status);
        var outcome = summary.Outcome! with { StopReason = reason ?? summary.Outcome.StopReason };
        summary = summary with { Outcome = outcome };
        var error = AnswerChecks.AllFailed(outcome, job.Spec.Problem) ?? AnswerChecks.NoFiniteValue(outcome, job.Spec.Problem);
        if (status == RunStatus.Finished && error is not null)
        {
            return summary with { Status = RunStatus.Failed, Error = error };
        }

        if (AnswerChecks.LooseTolerance(outcome, job.Spec.Problem) is { } loose)
        {
            _events.Add(new RunEvent(Seconds, _evaluated, loose));
        }

        return summary with { Fit = FitStatistics.Of(job, outcome.Best, () => _fitted) };
    }

    private RunSummary Summarize(RunStatus status) => new("unsaved", status)
    {
        Seconds = Seconds,
        TimeLimit = job.Spec.Stop.Time?.TotalSeconds,
        Seed = job.Spec.Seed,
        Problem = job.Spec.Problem,
        Outcome = _archipelago.Outcome,
        Places = [.. Enumerable.Repeat(new IslandPlace("local", 0), job.Spec.IslandCount)],
        Events = _events,
    };
}
