using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Swarms;

internal enum LnrCovariance
{
    Full,
    Stale,
    Diagonal,
}

/// <summary>
/// The LNR framework (Koguma, 2014): every iteration redraws all positions, as a linear combination of normal random variables
/// that have the population's own covariance. The parts say which combination.
/// </summary>
internal sealed class Lnr(SearchContext context, int population, LnrParts parts, LnrCovariance covariance, int refresh)
    : Swarm(context, population)
{
    private readonly PopulationNormal _normal = new(population, context.Space.Dimension, covariance == LnrCovariance.Diagonal);
    private readonly double[] _a = new double[parts.Factors.Count];
    private readonly Block _vectors = new(2, context.Space.Dimension);
    private readonly double[] _scales = new double[population];

    protected override void Propose(Population batch, double progress)
    {
        var isDue = Iteration % refresh == 0;
        if (Iteration == 0 || (isDue && covariance != LnrCovariance.Stale))
        {
            _normal.Measure(Positions.Points);
        }

        parts.Prepare(this, Random);
        for (var p = 0; p < batch.Count; p++)
        {
            _scales[p] = DrawCentre(p, batch[p]);
        }

        _normal.AddDraws(batch.Points, _scales, Random);
        if (isDue && covariance == LnrCovariance.Stale)
        {
            _normal.Measure(Positions.Points);
        }
    }

    protected override void PersistSearch(StateCodec state)
    {
        base.PersistSearch(state);
        _normal.Persist(state);
        parts.Persist(state);
    }

    /// <summary>
    /// Writes Σ A_m · b_m + c, and returns sqrt(Σ A_m²): the M independent normal terms add up to a single one of that scale.
    /// </summary>
    private double DrawCentre(int point, Span<double> centre)
    {
        var b = _vectors[0];
        var c = _vectors[1];
        var squares = 0.0;
        centre.Clear();
        parts.DrawA(Random, _a);
        for (var m = 0; m < _a.Length; m++)
        {
            squares += _a[m] * _a[m];
            if (parts.WriteB(this, point, m, b))
            {
                Rows.AddScaled(centre, _a[m], b);
                b.Clear();
            }
        }

        c.Clear();
        parts.WriteC(this, point, c);
        Rows.AddScaled(centre, 1, c);
        return Math.Sqrt(squares);
    }
}
