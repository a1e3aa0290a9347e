using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Islands.Core.Numerics;

/// <summary>A lower and an upper limit for each coordinate, as padded rows.</summary>
internal sealed class Box
{
    private readonly Block _limits;

    public Box(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        _limits = new Block(3, lower.Length);
        lower.CopyTo(_limits[0]);
        upper.CopyTo(_limits[1]);
        for (var j = 0; j < lower.Length; j++)
        {
            _limits[2][j] = upper[j] - lower[j];
        }
    }

    public int Dimension => _limits.Columns;

    public ReadOnlySpan<double> Lower => _limits[0];

    public ReadOnlySpan<double> Upper => _limits[1];

    public ReadOnlySpan<double> Width => _limits[2];

    /// <summary>Fills a padded row with a uniform point of the box.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Sample(Span<double> point, RandomStream random)
    {
        var x = Lanes.Of(point);
        var lower = Lanes.Of(Lower);
        var upper = Lanes.Of(Upper);
        var width = Lanes.Of(Width);
        for (var k = 0; k < x.Length; k++)
        {
            x[k] = Lanes.Clip(Lanes.Fma(random.Generator.NextUniform(), width[k], lower[k]), lower[k], upper[k]);
        }
    }

    /// <summary>Whether all of these padded rows lie in the box. NaN does not.</summary>
    [MethodImpl(Kernel.Hot)]
    public unsafe bool Contains(ReadOnlySpan<double> points)
    {
        // A coordinate is inside if clipping moves it by zero. Two rows at a time halve the chain of dependent steps.
        var moves = Vector512<double>.Zero;
        nint vectors = _limits.Stride / Lanes.Width;
        var rows = Lanes.Of(points);
        fixed (Vector512<double>* first = rows, lower = Lanes.Of(Lower), upper = Lanes.Of(Upper))
        {
            for (nint k = 0; k < vectors; k++)
            {
                var (low, high) = (lower[k], upper[k]);
                Vector512<double>* x = first + k, end = first + rows.Length;
                for (; x + vectors < end; x += 2 * vectors)
                {
                    moves |= (Lanes.Clip(*x, low, high) - *x) | (Lanes.Clip(x[vectors], low, high) - x[vectors]);
                }

                if (x < end)
                {
                    moves |= Lanes.Clip(*x, low, high) - *x;
                }
            }
        }

        return moves == Vector512<double>.Zero;
    }

    /// <summary>Moves each coordinate of a padded row that is outside to the nearer limit, and NaN to the lower.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Clip(Span<double> point)
    {
        var x = Lanes.Of(point);
        var lower = Lanes.Of(Lower);
        var upper = Lanes.Of(Upper);
        for (var k = 0; k < x.Length; k++)
        {
            x[k] = Lanes.Clip(x[k], lower[k], upper[k]);
        }
    }
}
