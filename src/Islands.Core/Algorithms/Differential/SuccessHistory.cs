using System.Runtime.CompilerServices;
using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Differential;

/// <summary>
/// F and CR drawn around remembered pairs that lately succeeded: JADE (Zhang and Sanderson, 2009), which moves one pair a little
/// at a time, and SHADE (Tanabe and Fukunaga, 2013), which overwrites several in turn.
/// </summary>
internal sealed class SuccessHistory(int entries, int population, RandomStream random) : ParameterControl
{
    public const double Spread = 0.1;

    /// <summary>Every draw around this mean is clipped to 0.</summary>
    private const double Terminal = double.NegativeInfinity;

    private readonly double[] _scales = [.. Enumerable.Repeat(0.5, entries)];
    private readonly double[] _rates = [.. Enumerable.Repeat(0.5, entries)];
    private readonly int[] _picks = new int[Draws.Pad(population)];
    private int _next;

    /// <summary>JADE's c, with which CR follows the arithmetic mean. Null is SHADE's rule, with the Lehmer mean.</summary>
    public double? LearningRate { get; init; }

    /// <summary>Whether successes count by their gain. Only then can one of SHADE's CR entries become terminal.</summary>
    public bool IsWeighted { get; init; }

    [MethodImpl(Kernel.Hot)]
    public override void Draw(TrialPlan plan, int count, double progress)
    {
        var picks = _picks.AsSpan(0, Draws.Pad(count));
        var scales = plan.Scale.AsSpan(0, picks.Length);
        var rates = plan.Rate.AsSpan(0, picks.Length);
        random.FillIndices(picks, entries);
        for (var i = 0; i < picks.Length; i++)
        {
            scales[i] = _scales[picks[i]];
            rates[i] = _rates[picks[i]];
        }

        random.ScatterCauchy(scales, Spread);
        random.ScatterNormal(rates, Spread);
        scales.CopyTo(plan.Pull);
    }

    public override void Learn(TrialPlan plan, Successes successes, ReadOnlySpan<Score> parents, ReadOnlySpan<Score> trials)
    {
        if (!(IsWeighted ? successes.WeighByGain(parents, trials) : successes.WeighEqually(trials)))
        {
            return;
        }

        if (LearningRate is { } c)
        {
            _scales[_next] = ((1 - c) * _scales[_next]) + (c * successes.LehmerMean(plan.Scale));
            _rates[_next] = ((1 - c) * _rates[_next]) + (c * successes.Mean(plan.Rate));
        }
        else
        {
            var rate = successes.LehmerMean(plan.Rate);
            _scales[_next] = successes.LehmerMean(plan.Scale);
            _rates[_next] = IsWeighted && (rate == 0 || _rates[_next] == Terminal) ? Terminal : rate;
        }

        _next = (_next + 1) % entries;
    }

    public override void Persist(StateCodec state)
    {
        state.Sync(_scales.AsSpan());
        state.Sync(_rates.AsSpan());
        state.SyncIndex(ref _next, entries - 1);
    }
}
