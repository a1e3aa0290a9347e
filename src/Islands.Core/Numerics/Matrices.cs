using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Core.Numerics;

/// <summary>
/// Matrix products, in tiles that stay in registers. Each element is one chain of fused multiply-adds in the order of the inner
/// index, so the shape of the tiles never shows in the result.
/// </summary>
internal static unsafe class Matrices
{
    private const int TileRows = 4;
    private const int WideTile = 3;

    /// <summary>target[i] += Σ left[i][k] · right[k], for that many rows i and terms k.</summary>
    public static void AddProduct(Block target, Block left, Block right, int rows, int terms) =>
        AddProduct(target.Slice(0, rows), left.Slice(0, rows), left.Stride, right, terms);

    /// <summary>Adds to each padded row of the target a combination of the first rows of <paramref name="right"/>.</summary>
    /// <param name="target">Consecutive rows, as long as those of <paramref name="right"/>.</param>
    /// <param name="weights">The weights of one row after another, <paramref name="terms"/> for each.</param>
    /// <param name="right">What is combined.</param>
    /// <param name="terms">How many of its rows.</param>
    public static void AddCombinations(Span<double> target, ReadOnlySpan<double> weights, Block right, int terms) =>
        AddProduct(target, weights, terms, right, terms);

    [MethodImpl(Kernel.Hot)]
    private static void AddProduct(Span<double> target, ReadOnlySpan<double> left, nint rowStep, Block right, int terms)
    {
        nint rows = target.Length / right.Stride;
        nint vectors = right.Stride / Lanes.Width;
        if (rows == 0 || terms == 0)
        {
            return;
        }

        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(left.Length, ((rows - 1) * rowStep) + terms - 1);
        fixed (V* sums = Lanes.Of(target), factors = Lanes.Of(right.Slice(0, terms)))
        fixed (double* weights = left)
        {
            for (nint column = 0; column < vectors;)
            {
                // Twelve sums need the 32 registers of AVX-512.
                var isWide = Vector512.IsHardwareAccelerated && column + WideTile <= vectors;
                for (nint row = 0; row < rows; row += TileRows)
                {
                    var shape = new Shape(Math.Min(rows - row, TileRows) - 1, terms, rowStep, vectors);
                    if (isWide)
                    {
                        AddWideTile(sums + (row * vectors) + column, weights + (row * rowStep), factors + column, shape);
                    }
                    else
                    {
                        AddTile(sums + (row * vectors) + column, weights + (row * rowStep), factors + column, shape);
                    }
                }

                column += isWide ? WideTile : 1;
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void AddTile(V* sums, double* weights, V* factors, in Shape shape)
    {
        var (last, terms, rowStep, vectors) = shape;
        var (second, third) = (Math.Min(1, last), Math.Min(2, last));
        V* rowB = sums + (second * vectors), rowC = sums + (third * vectors), rowD = sums + (last * vectors);
        nint toB = second * rowStep, toC = third * rowStep, toD = last * rowStep;
        V a = *sums, b = *rowB, c = *rowC, d = *rowD;
        for (; terms > 0; terms--, weights++, factors += vectors)
        {
            var x = *factors;
            a = Lanes.Fma(Lanes.All(*weights), x, a);
            b = Lanes.Fma(Lanes.All(weights[toB]), x, b);
            c = Lanes.Fma(Lanes.All(weights[toC]), x, c);
            d = Lanes.Fma(Lanes.All(weights[toD]), x, d);
        }

        (*sums, *rowB, *rowC, *rowD) = (a, b, c, d);
    }

    [MethodImpl(Kernel.Hot)]
    private static void AddWideTile(V* sums, double* weights, V* factors, in Shape shape)
    {
        var (last, terms, rowStep, vectors) = shape;
        var (second, third) = (Math.Min(1, last), Math.Min(2, last));
        V* rowB = sums + (second * vectors), rowC = sums + (third * vectors), rowD = sums + (last * vectors);
        nint toB = second * rowStep, toC = third * rowStep, toD = last * rowStep;
        V a0 = sums[0], a1 = sums[1], a2 = sums[2], b0 = rowB[0], b1 = rowB[1], b2 = rowB[2];
        V c0 = rowC[0], c1 = rowC[1], c2 = rowC[2], d0 = rowD[0], d1 = rowD[1], d2 = rowD[2];
        for (; terms > 0; terms--, weights++, factors += vectors)
        {
            V x0 = factors[0], x1 = factors[1], x2 = factors[2];
            V a = Lanes.All(*weights), b = Lanes.All(weights[toB]), c = Lanes.All(weights[toC]), d = Lanes.All(weights[toD]);
            (a0, a1, a2) = (Lanes.Fma(a, x0, a0), Lanes.Fma(a, x1, a1), Lanes.Fma(a, x2, a2));
            (b0, b1, b2) = (Lanes.Fma(b, x0, b0), Lanes.Fma(b, x1, b1), Lanes.Fma(b, x2, b2));
            (c0, c1, c2) = (Lanes.Fma(c, x0, c0), Lanes.Fma(c, x1, c1), Lanes.Fma(c, x2, c2));
            (d0, d1, d2) = (Lanes.Fma(d, x0, d0), Lanes.Fma(d, x1, d1), Lanes.Fma(d, x2, d2));
        }

        (sums[0], sums[1], sums[2], rowB[0], rowB[1], rowB[2]) = (a0, a1, a2, b0, b1, b2);
        (rowC[0], rowC[1], rowC[2], rowD[0], rowD[1], rowD[2]) = (c0, c1, c2, d0, d1, d2);
    }

    /// <summary>A tile with fewer than four rows works out its last one more than once.</summary>
    private readonly record struct Shape(nint LastRow, nint Terms, nint RowStep, nint Vectors);
}
