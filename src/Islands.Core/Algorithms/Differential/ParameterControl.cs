using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Differential;

/// <summary>Where the F and CR of each trial come from.</summary>
internal abstract class ParameterControl
{
    /// <summary>Sets FirstF, F and CR of the first <paramref name="count"/> trials.</summary>
    public abstract void Draw(TrialPlan plan, int count, double progress);

    /// <summary>Sees a generation's outcome, before the parents are replaced.</summary>
    public virtual void Learn(TrialPlan plan, Successes successes, ReadOnlySpan<Score> parents, ReadOnlySpan<Score> trials)
    {
    }

    public virtual void Persist(StateCodec state)
    {
    }
}

/// <summary>The same F and CR for every trial.</summary>
internal sealed class FixedParameters(double f, double cr) : ParameterControl
{
    public override void Draw(TrialPlan plan, int count, double progress)
    {
        plan.FirstF.AsSpan(0, count).Fill(f);
        plan.F.AsSpan(0, count).Fill(f);
        plan.CR.AsSpan(0, count).Fill(cr);
    }
}
