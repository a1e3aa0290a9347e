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
    // Both papers draw with this spread, and start from this mean.
    public const double Spread = 0.1;
    public const double FirstMean = 0.5;

    /// <summary>Every draw around this mean is clipped to 0.</summary>
    private const double Terminal = double.NegativeInfinity;

    private readonly double[] _memoryF = [.. Enumerable.Repeat(FirstMean, entries)];
    private readonly double[] _memoryCR = [.. Enumerable.Repeat(FirstMean, entries)];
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
        var f = plan.F.AsSpan(0, picks.Length);
        var cr = plan.CR.AsSpan(0, picks.Length);
        random.FillIndices(picks, entries);
        for (var i = 0; i < picks.Length; i++)
        {
            f[i] = _memoryF[picks[i]];
            cr[i] = _memoryCR[picks[i]];
        }

        random.ScatterCauchy(f, Spread);
        random.ScatterNormal(cr, Spread);
        f.CopyTo(plan.FirstF);
    }

    public override void Learn(TrialPlan plan, Successes successes, ReadOnlySpan<Score> parents, ReadOnlySpan<Score> trials)
    {
        if (!(IsWeighted ? successes.WeighByGain(parents, trials) : successes.WeighEqually(trials)))
        {
            return;
        }

        if (LearningRate is { } c)
        {
            _memoryF[_next] = ((1 - c) * _memoryF[_next]) + (c * successes.LehmerMean(plan.F));
            _memoryCR[_next] = ((1 - c) * _memoryCR[_next]) + (c * successes.Mean(plan.CR));
        }
        else
        {
            var meanCR = successes.LehmerMean(plan.CR);
            _memoryF[_next] = successes.LehmerMean(plan.F);
            _memoryCR[_next] = IsWeighted && (meanCR == 0 || _memoryCR[_next] == Terminal) ? Terminal : meanCR;
        }

        _next = (_next + 1) % entries;
    }

    public override void Persist(StateCodec state)
    {
        state.Sync(_memoryF.AsSpan());
        state.Sync(_memoryCR.AsSpan());
        state.SyncIndex(ref _next, entries - 1);
    }
}
