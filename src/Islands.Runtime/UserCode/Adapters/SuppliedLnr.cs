using System.Globalization;
using Islands.Core.Algorithms.Swarms;
using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Runtime.UserCode.Adapters;

internal sealed record SuppliedLnrOptions(string Name, Func<LnrRule> Factory) : LnrFrameworkOptions
{
    private const double CollapsesBelow = 0.9;
    private const double DivergesAbove = 1.2;

    private readonly AlgorithmGuard _guard = new(Name);
    private readonly Lazy<Moments[]> _factors = new(() => Factory().SampleMoments());

    public override string AlgorithmName => Name;

    private Moments[] Factors => _guard.Call(() => _factors.Value);

    public override string? Warning(SearchSpace space) =>
        LnrStability.Index(Factors, PopulationSize(space)) is not (>= CollapsesBelow and <= DivergesAbove) and var index
            ? string.Create(
                CultureInfo.InvariantCulture,
                $"the population will {(index > 1 ? "diverge" : "collapse early")}: its stability index is {index:F3}")
            : null;

    protected override LnrParts CreateParts(SearchSpace space) =>
        new SuppliedLnrParts(_guard.Call(Factory), Factors, space.Dimension, _guard);
}

/// <summary>The user's A, b and c as the framework's parts. They never see a row's padding.</summary>
internal sealed class SuppliedLnrParts(LnrRule rule, Moments[] factors, int dimension, AlgorithmGuard guard) : LnrParts
{
    private LnrSwarm _swarm = null!;

    public override IReadOnlyList<Moments> Factors => factors;

    public override void Prepare(Lnr swarm, RandomStream random) => _swarm = new LnrSwarm(swarm, random);

    public override void DrawA(RandomStream random, Span<double> a)
    {
        try
        {
            rule.DrawA(_swarm.Random, a);
        }
        catch (Exception fault)
        {
            throw guard.Threw(fault);
        }
    }

    public override bool WriteB(Lnr swarm, int point, int m, Span<double> b)
    {
        try
        {
            rule.WriteB(_swarm, point, m, b[..dimension]);
            return true;
        }
        catch (Exception fault)
        {
            throw guard.Threw(fault);
        }
    }

    public override void WriteC(Lnr swarm, int point, Span<double> c)
    {
        try
        {
            rule.WriteC(_swarm, point, c[..dimension]);
        }
        catch (Exception fault)
        {
            throw guard.Threw(fault);
        }
    }

    public override void Persist(StateCodec state) => guard.Persist(state, rule.Save, rule.Restore);
}
