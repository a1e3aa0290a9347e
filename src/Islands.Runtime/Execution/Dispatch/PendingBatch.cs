using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Core.Search;
using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Execution.Dispatch;

/// <summary>The points of one island's request, and the values that have come in so far.</summary>
internal sealed class PendingBatch
{
    private readonly RunSpec _spec;
    private readonly double[] _outputs;
    private readonly string?[] _failures;
    private int _firstMissing;
    private bool _hasMetTarget;

    public PendingBatch(Evaluate request, RunSpec spec)
    {
        Request = request;
        _spec = spec;
        Wanted = request.Points.Length / spec.Problem.Variables.Count;
        _outputs = new double[Wanted * spec.Problem.Outputs];
        _failures = new string?[Wanted];
        IsEvaluated = new bool[Wanted];
        Array.Fill(_outputs, double.NaN);
        SkipToFirstMissing();
    }

    public Evaluate Request { get; }

    public bool[] IsEvaluated { get; }

    /// <summary>How many points, from the first on, the island will count: it stops at one that meets the target.</summary>
    public int Wanted { get; private set; }

    public int Evaluated { get; private set; }

    /// <summary>
    /// The island has its answer. Points that it did not wait for go on, since its next request has them again.
    /// </summary>
    public bool IsAnswered { get; private set; }

    /// <summary>Whether the island has all that it waits for. With auto, one that waits for no point wants any result.</summary>
    public bool IsComplete => _spec.Parallel.IsAuto ? _hasMetTarget || (HasAllAwaited && Evaluated > 0) : HasAllAwaited;

    private bool HasAllAwaited => _firstMissing >= Wanted;

    public bool IsAwaited(int index) => Request.IsAwaited?[index] ?? true;

    public ReadOnlySpan<double> X(int index) =>
        Request.Points.AsSpan(index * _spec.Problem.Variables.Count, _spec.Problem.Variables.Count);

    public EvaluationKey KeyOf(int index) =>
        EvaluationKey.Of(Request.Island, Request.Numbers?[index] ?? (Request.Number + index), X(index));

    /// <summary>
    /// A point's place in the run's order. That of an open point which the island does not wait for is in the next epoch.
    /// </summary>
    public (int Epoch, double Share) PlaceOf(int index) => _spec.Parallel.IsGiven
        ? (Request.Epoch + (IsAwaited(index) ? 0 : 1), 0)
        : (Request.Epoch, (Request.SpentInEpoch + index + 1) / (double)Math.Max(1, Request.Grant.Quota));

    public void Fill(int index, Evaluation value)
    {
        value.Outputs.CopyTo(_outputs, index * value.Outputs.Length);
        _failures[index] = value.Failure.Length > 0 ? value.Failure : null;
        IsEvaluated[index] = true;
        Evaluated++;
        SkipToFirstMissing();
        var score = _spec.Problem.ScoreOf(value.Outputs);
        if (!score.IsFailed && _spec.TargetMetBy(score.Value) is not null && _spec.Problem.Violation(value.Outputs) == 0)
        {
            _hasMetTarget = true;
            Wanted = Math.Min(Wanted, index + 1);
        }
    }

    /// <summary>
    /// The values so far. With <c>parallel</c> they are copied, since more may come while the island reads them.
    /// </summary>
    public Evaluated Answer(bool isQuick)
    {
        IsAnswered = true;
        return Request.Numbers is null
            ? new(_outputs, _failures, IsEvaluated, isQuick)
            : new([.. _outputs], [.. _failures], [.. IsEvaluated], isQuick);
    }

    private void SkipToFirstMissing()
    {
        while (_firstMissing < IsEvaluated.Length && (IsEvaluated[_firstMissing] || !IsAwaited(_firstMissing)))
        {
            _firstMissing++;
        }
    }
}
