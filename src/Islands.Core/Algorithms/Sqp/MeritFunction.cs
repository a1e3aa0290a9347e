using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Sqp;

/// <summary>
/// The value plus each constraint's violation times a weight (Powell, 1978). The weights follow the multipliers, which is what
/// puts constraints of unlike scales on one footing.
/// </summary>
internal sealed class MeritFunction(SearchSpace space)
{
    private const double WeightPerMultiplier = 1.5;

    private readonly double[] _weights = new double[space.Inequalities + space.Equalities];

    public void Reset() => Array.Clear(_weights);

    public void Follow(ReadOnlySpan<double> multipliers)
    {
        for (var i = 0; i < _weights.Length; i++)
        {
            var wanted = WeightPerMultiplier * Math.Abs(multipliers[i]);
            _weights[i] = Math.Max(wanted, (_weights[i] + wanted) / 2);
        }
    }

    public double Of(ReadOnlySpan<double> outputs)
    {
        var penalty = 0.0;
        for (var i = 0; i < _weights.Length; i++)
        {
            penalty += _weights[i] * Violation(outputs, i);
        }

        return outputs[0] + penalty;
    }

    public bool IsFeasible(ReadOnlySpan<double> outputs)
    {
        for (var i = 0; i < _weights.Length; i++)
        {
            if (Violation(outputs, i) > 0)
            {
                return false;
            }
        }

        return true;
    }

    public void Persist(StateCodec state) => state.Sync(_weights.AsSpan());

    private double Violation(ReadOnlySpan<double> outputs, int i) =>
        Math.Max(0, i < space.Inequalities ? outputs[1 + i] : Math.Abs(outputs[1 + i]) - space.Tolerance);
}
