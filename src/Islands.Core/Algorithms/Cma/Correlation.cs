using Islands.Core.Numerics;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Cma;

/// <summary>
/// The learnt correlations C, with the triangular root U of C = UᵀU that samples are drawn through. A Cholesky root serves
/// CMA-ES as well as the symmetric one (Krause, Arbonès and Igel, 2016), at a small part of an eigendecomposition's cost.
/// </summary>
internal sealed class Correlation
{
    private readonly int _size;
    private readonly Block _matrix;
    private readonly Block _root;
    private readonly Block _axes;
    private double _axisRatio;

    public Correlation(int size)
    {
        _size = size;
        _matrix = new Block(size, size);
        _root = new Block(size, size);
        _axes = new Block(3, size);
        Reset();
    }

    /// <summary>An estimate of the longest principal axis over the shortest.</summary>
    public double AxisRatio => _axisRatio;

    public void Reset()
    {
        _matrix.Slice(0, _size).Clear();
        _root.Slice(0, _size).Clear();
        for (var j = 0; j < _size; j++)
        {
            _matrix[j][j] = _root[j][j] = 1;
            _axes[0][j] = _axes[1][j] = 1.0 / (j + 1);
        }

        _axisRatio = 1;
    }

    /// <summary>Turns independent normal rows into correlated ones.</summary>
    public void Colour(Block normals, Block steps, int count) => Triangular.Multiply(normals, _root, steps, count);

    /// <summary>The inverse of <see cref="Colour"/>, for one row in place.</summary>
    public void Whiten(Span<double> step) => Triangular.SolveLeft(_root, step);

    /// <summary>C = decay · C + the sum of weight · step · stepᵀ.</summary>
    public void Learn(double decay, Block steps, ReadOnlySpan<double> weights) =>
        Triangular.AddOuterProducts(_matrix, decay, steps, weights);

    /// <summary>
    /// Brings the root up to date. The diagonal of C goes back to 1, and its square roots to <paramref name="stretch"/>.
    /// </summary>
    public void Factorise(Span<double> stretch)
    {
        var shrink = _axes[2];
        for (var j = 0; j < _size; j++)
        {
            stretch[j] = Math.Sqrt(Math.Max(_matrix[j][j], 0.01));
            shrink[j] = 1 / stretch[j];
        }

        for (var j = 0; j < _size; j++)
        {
            Scaling.Multiply(_matrix[j], shrink);
            Rows.Scale(_matrix[j], shrink[j]);
        }

        // Rounding, or negative updates through a stale root, can leave C just short of positive definite.
        for (var ridge = 1e-14; !Triangular.TryCholesky(_matrix, _root); ridge *= 10)
        {
            if (ridge > 1)
            {
                Reset();
                return;
            }

            for (var j = 0; j < _size; j++)
            {
                _matrix[j][j] += ridge;
            }
        }

        EstimateAxisRatio();
    }

    public void Persist(StateCodec state)
    {
        _matrix.Persist(state, _size);
        _root.Persist(state, _size);
        _axes.Persist(state, 2);
        state.Sync(ref _axisRatio);
    }

    private static double Normalise(Span<double> row)
    {
        var length = Math.Sqrt(Rows.Dot(row, row));
        Rows.Scale(row, 1 / length);
        return length;
    }

    /// <summary>One step each of power and inverse iteration; C changes slowly, so their vectors keep up with it.</summary>
    private void EstimateAxisRatio()
    {
        var longest = _axes[0];
        var shortest = _axes[1];
        var image = _axes[2];
        for (var j = 0; j < _size; j++)
        {
            image[j] = Rows.Dot(_root[j], longest);
        }

        longest.Clear();
        for (var j = 0; j < _size; j++)
        {
            Rows.AddScaled(longest, image[j], _root[j]);
        }

        Triangular.SolveLeft(_root, shortest);
        Triangular.SolveRight(_root, shortest);
        _axisRatio = Math.Sqrt(Normalise(longest) * Normalise(shortest));
    }
}
