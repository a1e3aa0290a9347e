using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Genetic;

internal enum GeneticOperator
{
    Endx,
    Ndm,
    Spx,
    Undx,
}

/// <summary>
/// Makes children as an origin plus a random combination of n + 1 directions that their parents span: ENDX (Kimura, Ono, Kita and
/// Kobayashi, 2000), NDM (Kimura and Konagaya) and SPX (Higuchi, Tsutsui and Yamamura, 2001).
/// </summary>
internal sealed class OffspringGenerator(int dimension, int children, RandomStream random)
{
    // Kimura and Konagaya's standard deviations: α along the main parents' line, and the numerator of β (ENDX) and γ (NDM).
    private const double AlongMainParents = 0.434;
    private const double AmongOthers = 0.35;

    private readonly Block _directions = new(dimension + 1, dimension);
    private readonly Block _points = new(2, dimension);
    private readonly double[] _weights = new double[children * (dimension + 1)];

    private Span<double> Origin => _points[0];

    private Span<double> Centroid => _points[1];

    private Undx Undx => field ??= new Undx(dimension, random);

    public static int Parents(GeneticOperator kind, int dimension) => kind switch
    {
        GeneticOperator.Undx => Undx.DirectionsFor(dimension) + 2,
        GeneticOperator.Spx => dimension + 1,
        _ => dimension + 2,
    };

    /// <summary>The first parents, whose places the family competes for.</summary>
    public static int MainParents(GeneticOperator kind) => kind == GeneticOperator.Ndm ? 1 : 2;

    /// <summary>Fills the offspring with children of these members, not yet repaired.</summary>
    public void Generate(GeneticOperator kind, Population members, ReadOnlySpan<int> parents, Population offspring)
    {
        var first = members[parents[0]];
        offspring.Resize(children);
        switch (kind)
        {
            case GeneticOperator.Undx:
                Undx.Generate(members, parents, offspring);
                return;
            case GeneticOperator.Ndm:
                SpanDirections(members, parents[1..], AmongOthers / Math.Sqrt(parents.Length - 2));
                first.CopyTo(Origin);
                random.FillNormal(_weights);
                break;
            case GeneticOperator.Endx:
                SpanDirections(members, parents[2..], AmongOthers / Math.Sqrt(parents.Length - 3));
                Rows.Difference(_directions[dimension], members[parents[1]], first, AlongMainParents);
                Rows.Difference(Origin, members[parents[1]], first, 0.5);
                Rows.AddScaled(Origin, 1, first);
                random.FillNormal(_weights);
                break;
            default:
                SpanDirections(members, parents, Math.Sqrt(dimension + 2));
                Centroid.CopyTo(Origin);
                DrawSimplexWeights();
                break;
        }

        for (var i = 0; i < children; i++)
        {
            Origin.CopyTo(offspring[i]);
        }

        Matrices.AddCombinations(offspring.Points.Slice(0, children), _weights, _directions, dimension + 1);
    }

    /// <summary>Makes the first directions the parents' scaled offsets from their centroid.</summary>
    private void SpanDirections(Population members, ReadOnlySpan<int> parents, double scale)
    {
        var centroid = Centroid;
        centroid.Clear();
        foreach (var parent in parents)
        {
            Rows.AddScaled(centroid, 1, members[parent]);
        }

        Rows.Scale(centroid, 1.0 / parents.Length);
        for (var i = 0; i < parents.Length; i++)
        {
            Rows.Difference(_directions[i], members[parents[i]], centroid, scale);
        }
    }

    /// <summary>Exponential numbers divided by their sum are uniform in a simplex.</summary>
    private void DrawSimplexWeights()
    {
        random.FillExponential(_weights);
        for (var i = 0; i < children; i++)
        {
            var weights = _weights.AsSpan(i * (dimension + 1), dimension + 1);
            var total = 0.0;
            foreach (var weight in weights)
            {
                total += weight;
            }

            Rows.Scale(weights, 1 / total);
        }
    }
}
