using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Swarms;

/// <summary>
/// A_PSO (Koguma, 2014): a normal point around the middle of a personal best and a shared attractor, which is then pulled toward
/// both as a particle would be. It may be shifted down the population gradient too.
/// </summary>
internal sealed class PsoParts(SearchSpace space, int population, double c1, double c2, Elite attractor, double gradientWeight)
    : LnrParts
{
    /// <summary>The gradient step must fade in a stall, as the framework demands of c. The factor is our choice.</summary>
    private const double Fading = 0.9;

    private readonly PopulationGradient? _gradient = gradientWeight > 0 ? new(population, space.Dimension) : null;
    private readonly double[] _attractor = new double[Lanes.Pad(space.Dimension)];
    private readonly double[] _descent = new double[Lanes.Pad(space.Dimension)];
    private double _descentWeight;
    private double _lean;

    public override IReadOnlyList<Moments> Factors { get; } = [Moments.OfPsoFactor(c1, c2)];

    public override void Prepare(Lnr swarm, RandomStream random)
    {
        ElitePoints.Find(attractor, swarm.Members, swarm.Positions, _attractor);
        _descentWeight = _gradient?.FindDescent(swarm.Positions, _descent) == true
            ? gradientWeight * Elementary.Pow(Fading, swarm.Stall)
            : 0;
    }

    public override void DrawA(RandomStream random, Span<double> a)
    {
        var (own, shared) = (c1 * random.NextDouble(), c2 * random.NextDouble());
        a[0] = 1 - own - shared;
        _lean = own - shared;
    }

    public override void WriteC(Lnr swarm, int point, Span<double> c)
    {
        Rows.Difference(c, swarm.Members[point], _attractor, (1 + _lean) / 2);
        Rows.AddScaled(c, 1, _attractor);
        if (_descentWeight > 0)
        {
            Rows.AddScaled(c, _descentWeight, _descent);
        }
    }
}
