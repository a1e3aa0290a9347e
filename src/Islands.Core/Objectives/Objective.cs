using Islands.Core.Numerics;

namespace Islands.Core.Objectives;

/// <summary>
/// What is optimised. It sees the user's values, and gives <see cref="Problem.Outputs"/> numbers for each point.
/// </summary>
internal abstract class Objective
{
    /// <summary>
    /// Whether a call costs little more for many points than for one, so that a batch is not to be split among workers.
    /// </summary>
    public virtual bool PrefersBatches => false;

    /// <summary>Whether its workers look a point up before they evaluate it, so that nobody else has to.</summary>
    public virtual bool AnswersRepeats => false;

    /// <summary>Starts one of the workers that share the evaluations of a run.</summary>
    /// <exception cref="ObjectiveException">The objective cannot be run on this machine.</exception>
    public abstract IWorker StartWorker(WorkerSite site);

    /// <summary>Why the objective cannot be run on this machine, if it cannot. Nothing is evaluated.</summary>
    public virtual string? FindObstacle() => null;
}

/// <summary>
/// An objective that is cheap, pure and in this process, so that each island evaluates its own points in place.
/// </summary>
internal abstract class CheapObjective : Objective
{
    /// <summary>Each evaluator is used by one thread at a time, and may keep scratch space.</summary>
    public abstract IEvaluator CreateEvaluator();

    public sealed override IWorker StartWorker(WorkerSite site) => new Worker(CreateEvaluator());

    private sealed class Worker(IEvaluator evaluator) : IWorker
    {
        public void Evaluate(
            Block points, int first, Span<double> outputs, Span<string?> failures, CancellationToken cancellation) =>
            evaluator.Evaluate(points, first, failures.Length, outputs);

        public void Dispose()
        {
        }
    }
}

internal interface IEvaluator
{
    /// <summary>Evaluates consecutive rows. A point's outputs must not depend on which other rows come with it.</summary>
    void Evaluate(Block points, int first, int count, Span<double> outputs);
}

/// <summary>One running copy of an objective, used by one thread at a time. Disposing it ends whatever it started.</summary>
internal interface IWorker : IDisposable
{
    /// <summary>
    /// Evaluates one row for each element of <paramref name="failures"/>, from <paramref name="first"/> on. A point that fails
    /// gets NaN outputs, and its element gets the reason if one is known.
    /// </summary>
    /// <exception cref="OperationCanceledException">
    /// Cancelled: the call ends promptly, and no point counts as evaluated.
    /// </exception>
    /// <exception cref="ObjectiveException">No evaluation can succeed, so the run should end.</exception>
    void Evaluate(Block points, int first, Span<double> outputs, Span<string?> failures, CancellationToken cancellation);
}

/// <summary>
/// A worker's number on its machine, the path of a folder for it alone (made by the worker if needed), and its warnings.
/// </summary>
internal sealed record WorkerSite(int Number, string ScratchFolder, Action<string> Warn)
{
    /// <summary>Takes whole lines of a program's standard error, if anyone keeps them.</summary>
    public Action<byte[]>? SaveErrorOutput { get; init; }
}

/// <summary>A fault of the objective as a whole, such as a missing program. The message is for the user.</summary>
internal sealed class ObjectiveException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>Values that it gave before cannot be trusted either, so the run must not go on from them.</summary>
    public bool SpoilsValues { get; init; }
}
