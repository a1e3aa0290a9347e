using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Rbf;

/// <summary>
/// Moves a point's real coordinates onto the models' equalities, which no random candidate would meet. It is Newton's method, and
/// solves each linear system by projecting on one broken constraint after another (Kaczmarz, 1937).
/// </summary>
internal sealed class EqualityProjection(SearchSpace space, MixedSpace geometry, RbfModel model)
{
    // Our choices.
    private const int NewtonSteps = 6;
    private const int Sweeps = 20;
    private const double ProbeInRadii = 1e-4;

    private readonly int[] _reals =
        [.. Enumerable.Range(0, space.Dimension).Where(j => geometry.Kinds[j] == CoordinateKind.Real)];
    private readonly double[] _outputs = new double[space.Inequalities + space.Equalities];
    private readonly double[] _probed = new double[space.Inequalities + space.Equalities];

    // Both are in widths of the box.
    private readonly Block _gradients = new(space.Equalities > 0 ? space.Inequalities + space.Equalities : 0, space.Dimension);
    private readonly Block _move = new(1, space.Dimension);

    public bool IsNeeded => space.Equalities > 0 && _reals.Length > 0;

    public void Apply(Span<double> point, double radius)
    {
        for (var step = 0; step < NewtonSteps; step++)
        {
            Linearise(point, ProbeInRadii * radius);
            var move = _move[0];
            move.Clear();
            for (var sweep = 0; sweep < Sweeps; sweep++)
            {
                Sweep(point, move);
            }

            // The linear models hold only nearby.
            var length = Math.Sqrt(Rows.Dot(move, move));
            if (!(length > 0 && double.IsFinite(length)))
            {
                return;
            }

            foreach (var j in _reals)
            {
                point[j] += Math.Min(1, radius / length) * move[j] * space.Box.Width[j];
            }
        }
    }

    private void Linearise(Span<double> point, double probe)
    {
        model.PredictConstraints(point, _outputs);
        foreach (var j in _reals)
        {
            var coordinate = point[j];
            point[j] += probe * space.Box.Width[j];
            model.PredictConstraints(point, _probed);
            point[j] = coordinate;
            for (var c = 0; c < _outputs.Length; c++)
            {
                _gradients[c][j] = (_probed[c] - _outputs[c]) / probe;
            }
        }
    }

    private void Sweep(ReadOnlySpan<double> point, Span<double> move)
    {
        for (var c = 0; c < _outputs.Length; c++)
        {
            var output = _outputs[c] + Rows.Dot(_gradients[c], move);
            var steepness = Rows.Dot(_gradients[c], _gradients[c]);
            if (steepness > 0 && (output > 0 || c >= space.Inequalities))
            {
                Rows.AddScaled(move, -output / steepness, _gradients[c]);
            }
        }

        var box = space.Box;
        for (var k = 0; space.Limits is { } limits && k < _reals.Length; k++)
        {
            var j = _reals[k];
            move[j] = Math.Clamp(
                move[j], (limits.Lower[j] - point[j]) / box.Width[j], (limits.Upper[j] - point[j]) / box.Width[j]);
        }
    }
}
