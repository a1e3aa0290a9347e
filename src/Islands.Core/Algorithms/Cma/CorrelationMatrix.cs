using Islands.Core.Numerics;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Cma;

/// <summary>
/// The learnt correlations C, with the triangular root U of C = UᵀU that samples are drawn through. A Cholesky root serves
/// CMA-ES as well as the symmetric one (Krause, Arbonès and Igel, 2016), at a small part of an eigendecomposition's cost.
/// </summary>
internal sealed class CorrelationMatrix
{
    // Numerical guards, of our choice: the least diagonal entry that is divided out, and the ridges that are tried in turn.
    private const double LeastVariance = 0.01;
    private const double FirstRidge = 1e-14;
    private const double RidgeGrowth = 10;

    private readonly int _size;
    private readonly Block _matrix;
    private readonly Block _root;
    private readonly Block _axes;
    private readonly Block _scratch;
    private double _axisRatio;

    public CorrelationMatrix(int size)
    {
        _size = size;
        _matrix = new Block(size, size);
        _root = new Block(size, size);
        _axes = new Block(2, size);
        _scratch = new Block(1, size);
        Reset();
    }

    /// <summary>An estimate of the longest principal axis over the shortest.</summary>
    public double AxisRatio => _axisRatio;

    private Span<double> LongestAxis => _axes[0];

    private Span<double> ShortestAxis => _axes[1];

    public void Reset()
    {
        _matrix.Slice(0, _size).Clear();
        _root.Slice(0, _size).Clear();
        for (var j = 0; j < _size; j++)
        {
            _matrix[j][j] = _root[j][j] = 1;
            LongestAxis[j] = ShortestAxis[j] = 1.0 / (j + 1);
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
    /// Brings the root up to date. The diagonal of C goes back to 1, and its square roots to <paramref name="dFactors"/>.
    /// </summary>
    public void Factorise(Span<double> dFactors)
    {
        var shrink = _scratch[0];
        for (var j = 0; j < _size; j++)
        {
            dFactors[j] = Math.Sqrt(Math.Max(_matrix[j][j], LeastVariance));
            shrink[j] = 1 / dFactors[j];
        }

        for (var j = 0; j < _size; j++)
        {
            Scaling.Multiply(_matrix[j], shrink);
            Rows.Scale(_matrix[j], shrink[j]);
        }

        // Rounding, or negative updates through a stale root, can leave C just short of positive definite.
        for (var ridge = FirstRidge; !Triangular.TryCholesky(_matrix, _root); ridge *= RidgeGrowth)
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
        _axes.Persist(state, _axes.Capacity);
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
        var longest = LongestAxis;
        var shortest = ShortestAxis;
        var image = _scratch[0];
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
