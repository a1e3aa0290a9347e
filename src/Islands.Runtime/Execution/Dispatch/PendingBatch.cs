using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Core.Search;
using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Execution.Dispatch;

/// <summary>The points that one island waits for, and the values that have come in so far.</summary>
internal sealed class PendingBatch
{
    private readonly RunSpec _spec;
    private readonly double[] _outputs;
    private readonly string?[] _failures;
    private int _firstMissing;

    public PendingBatch(Evaluate request, RunSpec spec)
    {
        (Request, _spec) = (request, spec);
        Needed = request.Points.Length / spec.Problem.Variables.Count;
        _outputs = new double[Needed * spec.Problem.Outputs];
        _failures = new string?[Needed];
        IsEvaluated = new bool[Needed];
        Array.Fill(_outputs, double.NaN);
    }

    public Evaluate Request { get; }

    public bool[] IsEvaluated { get; }

    /// <summary>How many points, from the first on, the island will count: it stops at one that meets the target.</summary>
    public int Needed { get; private set; }

    public int Evaluated { get; private set; }

    public bool IsComplete => _firstMissing >= Needed;

    public ReadOnlySpan<double> X(int index) =>
        Request.Points.AsSpan(index * _spec.Problem.Variables.Count, _spec.Problem.Variables.Count);

    public EvaluationKey KeyOf(int index) => EvaluationKey.Of(Request.Island, Request.Number + index, X(index));

    public Score Fill(int index, Evaluation value)
    {
        value.Outputs.CopyTo(_outputs, index * value.Outputs.Length);
        _failures[index] = value.Failure.Length > 0 ? value.Failure : null;
        IsEvaluated[index] = true;
        Evaluated++;
        while (_firstMissing < IsEvaluated.Length && IsEvaluated[_firstMissing])
        {
            _firstMissing++;
        }

        var score = _spec.Problem.ScoreOf(value.Outputs);
        if (!score.IsFailed && _spec.TargetMetBy(score.Value) is not null && _spec.Problem.Violation(value.Outputs) == 0)
        {
            Needed = Math.Min(Needed, index + 1);
        }

        return score;
    }

    public Evaluated Answer(bool isQuick) => new(_outputs, _failures, isQuick);
}
