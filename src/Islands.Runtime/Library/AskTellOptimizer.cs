using System.Globalization;
using System.IO.Hashing;
using System.Text;
using Islands.Core.Contracts;
using Islands.Core.Evolution;
using Islands.Core.Planning;
using Islands.Core.Results;
using Islands.Core.State;
using Islands.Problems.Fitting;
using Islands.Runtime.Jobs;
using Islands.Runtime.Library;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;

namespace Islands;

/// <summary>
/// One algorithm in a loop of your own: ask for a generation, evaluate it however you like, and tell the outputs. It starts no
/// thread and touches no file. One thread may use it at a time.
/// </summary>
public sealed class AskTellOptimizer
{
    private const int Format = 2;

    private readonly Job _job;
    private readonly Island _island;
    private SearchState _progress = new(Digest: 0, Stop: -1);

    /// <summary>Starts a search.</summary>
    /// <param name="problem">The variables, and what an evaluation gives.</param>
    /// <param name="algorithm">An island as a job lists it: <c>cmaes</c>, or <c>{ algorithm: de, f: 0.7 }</c>.</param>
    /// <param name="options">The seed, the budget and the target. The clock, stalls and folders are left to your loop.</param>
    /// <exception cref="ArgumentException">The problem, the algorithm or the options are wrong.</exception>
    public AskTellOptimizer(OptimizationProblem problem, string algorithm, OptimizerOptions? options = null)
        : this(Read(problem, algorithm, options ?? new()))
    {
    }

    private AskTellOptimizer(Job job) => (_job, _island) = (job, new Island(job.Spec, 0));

    /// <summary>Whether the budget is spent, the target is met or the generations are done.</summary>
    public bool IsFinished => _progress.Stop >= 0;

    /// <summary>The points told so far.</summary>
    public long Evaluations => _island.Log.Tally.Evaluations;

    private RunSpec Spec => _job.Spec;

    /// <summary>Continues from what <see cref="Save"/> gave, exactly as the saved search would have.</summary>
    /// <param name="saved">The saved search, which holds its problem and options too.</param>
    /// <param name="algorithms">Those of <see cref="OptimizerOptions.Algorithms"/>, if there were any.</param>
    /// <exception cref="InvalidDataException">The bytes are damaged, or of a later release.</exception>
    /// <exception cref="ArgumentException">An algorithm of your own is missing.</exception>
    public static AskTellOptimizer Restore(byte[] saved, params IReadOnlyList<CustomAlgorithm> algorithms)
    {
        ArgumentNullException.ThrowIfNull(saved);
        ArgumentNullException.ThrowIfNull(algorithms);
        if (saved.Length < sizeof(ulong) || !saved.AsSpan().EndsWith(XxHash64.Hash(saved.AsSpan(..^sizeof(ulong)))))
        {
            throw new InvalidDataException("This is not a saved search, or it is damaged.");
        }

        AskTellOptimizer? search = null;
        ApiBoundary.Cross(() => StateCodec.Restore(saved.AsMemory(..^sizeof(ulong)), state =>
        {
            var (format, text) = SyncJob(state, "");
            var submission = format == 1
                ? new Submission(SubmissionKind.Job, text, ".", [])
                : StoredJson.ReadSubmission(Encoding.UTF8.GetBytes(text));
            search = new(StoredCode.Open(submission, ".", JobDraft.CodeOf(StoredCode.Absent, algorithms)));
            search.Persist(state, format);
        }));
        return search!;
    }

    /// <summary>
    /// The next points to evaluate, inside the bounds and the budget; none once the search is finished. Until they are told,
    /// asking again gives the same points.
    /// </summary>
    /// <exception cref="OptimizationException">Your own algorithm threw.</exception>
    public IReadOnlyList<double[]> Ask() =>
        Pending() is { } pending ? [.. Enumerable.Range(0, pending.Count).Select(i => pending.X(i).ToArray())] : [];

    /// <summary>Tells one value for each point that was asked for, in their order. NaN marks a failed evaluation.</summary>
    /// <exception cref="ArgumentException">There are too many or too few. Nothing has changed.</exception>
    /// <exception cref="InvalidOperationException">The search is finished.</exception>
    public void Tell(IEnumerable<double> values) => Tell(values.Select(value => new[] { value }));

    /// <summary>Tells the outputs of each point that was asked for, in their order. NaN marks a failed evaluation.</summary>
    /// <exception cref="ArgumentException">There are too many or too few. Nothing has changed.</exception>
    /// <exception cref="InvalidOperationException">The search is finished.</exception>
    public void Tell(IEnumerable<double[]> outputs)
    {
        var rows = outputs.ToArray();
        var pending = Pending()
            ?? throw new InvalidOperationException("The search is finished, so no points wait for their outputs.");
        var residuals = _job.Objective as ResidualObjective;
        var width = residuals?.AnswerLength ?? pending.Width;
        if (rows.Length != pending.Count || rows.Any(row => row?.Length != width))
        {
            throw new ArgumentException($"Expected {width} outputs for each of {pending.Count} points.", nameof(outputs));
        }

        for (var i = 0; i < rows.Length; i++)
        {
            if (residuals is null)
            {
                rows[i].CopyTo(pending.OutputsOf(i));
            }
            else
            {
                residuals.Convert(rows[i], pending.OutputsOf(i));
            }
        }

        ApiBoundary.Cross(() => _island.Tell(pending));
        var report = _island.End().Report;
        var stop = report.TargetValue is { } value ? Spec.TargetMetBy(value)
            : Evaluations >= Spec.Budget ? StopReason.Evaluations
            : report.IsDone ? StopReason.Generations
            : null;
        _progress = new(report.Digest, (int?)stop ?? -1);
    }

    /// <summary>What has been found so far. It has no running time.</summary>
    public OptimizationResult GetResult() => ApiBoundary.Cross(() =>
    {
        var outcome = Outcome.Of(Spec, new Planner(Spec), [_island]) with
        {
            StopReason = IsFinished ? (StopReason)_progress.Stop : null,
            EvaluationsToTarget = _island.Log.HasMetTarget ? Evaluations : null,
            Digest = _progress.Digest.ToString("x16", CultureInfo.InvariantCulture),
        };
        var summary = new RunSummary("", IsFinished ? RunStatus.Finished : RunStatus.Running)
        {
            Seed = Spec.Seed,
            Problem = Spec.Problem,
            Outcome = outcome,
            Places = [new("local", 0)],
        };
        string[] restoring = _island.RestoreWarning is { } warning ? [warning] : [];
        return new OptimizationResult(summary, [.. LibraryRun.WarningsOf(Spec), .. restoring]);
    });

    /// <summary>The whole search, at any moment: also between asking and telling.</summary>
    public byte[] Save()
    {
        var body = ApiBoundary.Cross(() => StateCodec.Save(state =>
        {
            SyncJob(state, Encoding.UTF8.GetString(StoredJson.Of(_job.Submission with { Folder = "." })));
            Persist(state, Format);
        }));
        return [.. body, .. XxHash64.Hash(body)];
    }

    private static Job Read(OptimizationProblem problem, string algorithm, OptimizerOptions options)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentException.ThrowIfNullOrWhiteSpace(algorithm);
        var job = ApiBoundary.Cross(() => JobDraft.Of(problem, StoredCode.Absent, options).WithIsland(algorithm).Read());
        return job.Spec.IslandCount > 1 ? throw new ArgumentException("Ask and tell drive one island.", nameof(algorithm))
            : job.Spec.Stop is { Time: null, Stall: null } && options.Folder is null
                && job.Spec is { Parallel.IsGiven: false, Known: [], Stop.Converged: false } ? job
            : throw new ArgumentException(
                "Ask and tell take no time, stall, converged, folder, parallel or reuse: your loop sees to those.", nameof(
                    options));
    }

    private static (int Format, string Text) SyncJob(StateCodec state, string text)
    {
        var format = state.Synced(Format);
        if (format is < 1 or > Format)
        {
            throw new InvalidDataException("This search was saved by a later release of Islands.");
        }

        state.SyncText(ref text);
        return (format, text);
    }

    private void Persist(StateCodec state, int format)
    {
        state.Sync(ref _progress);
        if (format == 1)
        {
            StateCodec.Restore(StateCodec.FromFormat1(state.ReadRest()), _island.Persist);
        }
        else
        {
            _island.Persist(state);
        }
    }

    /// <summary>Each generation is an epoch of its own, with all that is left of the budget as its quota.</summary>
    private PendingPoints? Pending()
    {
        var left = (Spec.Budget - Evaluations) ?? int.MaxValue;
        _island.Begin(new Grant(0, _island.Epoch, left, Evaluations, left), []);
        return IsFinished ? null : ApiBoundary.Cross(() => _island.TryAsk(out var pending) ? pending : default(PendingPoints?));
    }

    private readonly record struct SearchState(ulong Digest, long Stop);
}
