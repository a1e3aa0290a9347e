using System.Runtime.CompilerServices;
using Islands.Core.Numerics;

namespace Islands.Core.Search;

/// <summary>
/// The trials of a generation that are to replace their parents, and the means that adaptation takes over them.
/// </summary>
internal sealed class Successes(int capacity)
{
    private readonly int[] _indices = new int[capacity];
    private readonly double[] _weights = new double[capacity];
    private int _count;

    public ReadOnlySpan<int> Indices => _indices.AsSpan(0, _count);

    /// <summary>Finds the trials that are at least as good as their parents.</summary>
    public void Find(ReadOnlySpan<Score> parents, ReadOnlySpan<Score> trials) => Collect(trials, parents, negate: 0);

    /// <summary>Finds the trials that are better than their parents.</summary>
    public void FindStrict(ReadOnlySpan<Score> parents, ReadOnlySpan<Score> trials) => Collect(parents, trials, negate: 1);

    /// <summary>Counts every success alike, ties too, unless the trial failed. Returns whether any counts.</summary>
    public bool WeighEqually(ReadOnlySpan<Score> trials)
    {
        var any = false;
        for (var s = 0; s < _count; s++)
        {
            var counts = !trials[_indices[s]].IsFailed;
            _weights[s] = counts ? 1 : 0;
            any |= counts;
        }

        return any;
    }

    /// <summary>
    /// Weighs each success by its gain: in violation if that fell, and otherwise in value. A tie weighs nothing, and an infinite
    /// gain as much as the greatest finite one. Returns whether any has weight.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public bool WeighByGain(ReadOnlySpan<Score> parents, ReadOnlySpan<Score> trials)
    {
        var weights = _weights.AsSpan(0, _count);
        var (greatest, any) = (double.Epsilon, false);
        for (var s = 0; s < weights.Length; s++)
        {
            var gain = weights[s] = trials[_indices[s]].GainOver(parents[_indices[s]]);
            greatest = gain > greatest && double.IsFinite(gain) ? gain : greatest;
            any |= gain > 0;
        }

        foreach (ref var weight in weights)
        {
            weight = weight > greatest ? 1 : weight / greatest;
        }

        return any;
    }

    /// <summary>Σws / Σw over the successful trials' entries of <paramref name="values"/>.</summary>
    public double Mean(ReadOnlySpan<double> values)
    {
        var (weights, firsts, _) = Moments(values);
        return firsts / weights;
    }

    /// <summary>Σws² / Σws, or 0 if every s is 0.</summary>
    public double LehmerMean(ReadOnlySpan<double> values)
    {
        var (_, firsts, seconds) = Moments(values);
        return firsts > 0 ? seconds / firsts : 0;
    }

    /// <summary>Which trials win cannot be predicted, so this counts instead of branching.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Collect(ReadOnlySpan<Score> left, ReadOnlySpan<Score> right, int negate)
    {
        var indices = _indices;
        var count = 0;
        for (var i = 0; i < left.Length; i++)
        {
            indices[count] = i;
            count += Score.CountIfNoWorse(left[i], right[i]) ^ negate;
        }

        _count = count;
    }

    [MethodImpl(Kernel.Hot)]
    private (double Weights, double Firsts, double Seconds) Moments(ReadOnlySpan<double> values)
    {
        var (weights, firsts, seconds) = (0.0, 0.0, 0.0);
        for (var s = 0; s < _count; s++)
        {
            var (weight, value) = (_weights[s], values[_indices[s]]);
            weights += weight;
            firsts += weight * value;
            seconds += weight * value * value;
        }

        return (weights, firsts, seconds);
    }
}
