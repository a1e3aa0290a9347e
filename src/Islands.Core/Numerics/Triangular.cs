using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Core.Numerics;

/// <summary>
/// Upper triangular matrices, and symmetric ones of which only the upper triangle is kept up. Every sum runs in the order of
/// its index, and the vectors left of the diagonal are skipped, which halves the work of a general product.
/// </summary>
internal static class Triangular
{
    /// <summary>Finds the root U of matrix = UᵀU, or returns false if the matrix is not positive definite.</summary>
    [MethodImpl(Kernel.Hot)]
    public static bool TryCholesky(Block matrix, Block root)
    {
        var (size, vectors) = (matrix.Columns, matrix.Stride / Lanes.Width);
        var all = root.Slice(0, size);
        var lanes = Lanes.Of(all);
        for (var k = 0; k < size; k++)
        {
            var source = Lanes.Of(matrix[k]);
            var first = k / Lanes.Width;
            for (var v = first; v < vectors; v += 2)
            {
                var next = Math.Min(v + 1, vectors - 1);
                var (a, b) = (source[v], source[next]);
                for (var j = 0; j < k; j++)
                {
                    var factor = Lanes.All(-all[(j * root.Stride) + k]);
                    a = Lanes.Fma(factor, lanes[(j * vectors) + v], a);
                    b = Lanes.Fma(factor, lanes[(j * vectors) + next], b);
                }

                (lanes[(k * vectors) + v], lanes[(k * vectors) + next]) = (a, b);
            }

            var pivot = root[k][k];
            if (!(pivot > 1e-15 * matrix[k][k] && double.IsFinite(pivot)))
            {
                return false;
            }

            root[k][(first * Lanes.Width)..k].Clear();
            Rows.Scale(root[k][(first * Lanes.Width)..], 1 / Math.Sqrt(pivot));
        }

        return true;
    }

    /// <summary>products = rows · upper, for the first <paramref name="count"/> rows.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Multiply(Block rows, Block upper, Block products, int count)
    {
        var (size, vectors) = (upper.Columns, upper.Stride / Lanes.Width);
        ref var matrix = ref MemoryMarshal.GetReference(Lanes.Of(upper.Slice(0, size)));
        for (var i = 0; i < count; i += 4)
        {
            // A short last group repeats its last row.
            var (i1, i2, i3) = (Math.Min(i + 1, count - 1), Math.Min(i + 2, count - 1), Math.Min(i + 3, count - 1));
            ref double r0 = ref rows[i][0], r1 = ref rows[i1][0], r2 = ref rows[i2][0], r3 = ref rows[i3][0];
            for (var v = 0; v < vectors; v++)
            {
                V s0 = V.Zero, s1 = V.Zero, s2 = V.Zero, s3 = V.Zero;
                nint depth = Math.Min(size, (v + 1) * Lanes.Width);
                for (nint k = 0, at = v; k < depth; k++, at += vectors)
                {
                    var column = Unsafe.Add(ref matrix, at);
                    s0 = Lanes.Fma(Lanes.All(Unsafe.Add(ref r0, k)), column, s0);
                    s1 = Lanes.Fma(Lanes.All(Unsafe.Add(ref r1, k)), column, s1);
                    s2 = Lanes.Fma(Lanes.All(Unsafe.Add(ref r2, k)), column, s2);
                    s3 = Lanes.Fma(Lanes.All(Unsafe.Add(ref r3, k)), column, s3);
                }

                Lanes.Of(products[i])[v] = s0;
                Lanes.Of(products[i1])[v] = s1;
                Lanes.Of(products[i2])[v] = s2;
                Lanes.Of(products[i3])[v] = s3;
            }
        }
    }

    /// <summary>symmetric = decay · symmetric + the sum of weight · row · rowᵀ, with one row for each weight.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void AddOuterProducts(Block symmetric, double decay, Block rows, ReadOnlySpan<double> weights)
    {
        var (size, vectors) = (symmetric.Columns, symmetric.Stride / Lanes.Width);
        var sums = Lanes.Of(symmetric.Slice(0, size));
        ref var values = ref MemoryMarshal.GetReference(rows.Slice(0, weights.Length));
        for (var j = 0; j < size; j += 4)
        {
            for (var v = j / Lanes.Width; v < vectors; v++)
            {
                V s0 = V.Zero, s1 = V.Zero, s2 = V.Zero, s3 = V.Zero;
                nint at = 0;
                foreach (var weight in weights)
                {
                    // The padding makes four coordinates from j on safe to read.
                    var term = Unsafe.As<double, V>(ref Unsafe.Add(ref values, at + (v * Lanes.Width))) * weight;
                    ref var factors = ref Unsafe.Add(ref values, at + j);
                    s0 = Lanes.Fma(Lanes.All(factors), term, s0);
                    s1 = Lanes.Fma(Lanes.All(Unsafe.Add(ref factors, 1)), term, s1);
                    s2 = Lanes.Fma(Lanes.All(Unsafe.Add(ref factors, 2)), term, s2);
                    s3 = Lanes.Fma(Lanes.All(Unsafe.Add(ref factors, 3)), term, s3);
                    at += vectors * Lanes.Width;
                }

                Blend(sums, (j * vectors) + v, decay, s0);
                Blend(sums, ((j + 1) * vectors) + v, decay, s1);
                Blend(sums, ((j + 2) * vectors) + v, decay, s2);
                Blend(sums, ((j + 3) * vectors) + v, decay, s3);
            }
        }
    }

    /// <summary>Replaces a row b by the x with x · upper = b.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void SolveLeft(Block upper, Span<double> row)
    {
        for (var k = 0; k < upper.Columns; k++)
        {
            var from = k & -Lanes.Width;
            var x = row[k] / upper[k][k];
            Rows.AddScaled(row[from..], -x, upper[k][from..]);
            row[k] = x;
        }
    }

    /// <summary>Replaces a column b by the x with upper · x = b.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void SolveRight(Block upper, Span<double> column)
    {
        for (var k = upper.Columns - 1; k >= 0; k--)
        {
            var from = k & -Lanes.Width;
            var b = column[k];
            column[k] = 0;
            column[k] = (b - Rows.Dot(upper[k][from..], column[from..])) / upper[k][k];
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static void Blend(Span<V> sums, int at, double decay, V term)
    {
        if (at < sums.Length)
        {
            sums[at] = Lanes.Fma(Lanes.All(decay), sums[at], term);
        }
    }
}
