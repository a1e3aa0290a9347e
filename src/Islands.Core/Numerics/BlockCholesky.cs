using System.Runtime.CompilerServices;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Core.Numerics;

/// <summary>
/// The Cholesky factorisation of matrices with hundreds of rows, in place and eight rows at a time. It works on the leading
/// rows and columns of a block, whose number must be whole vectors, and reads only the upper triangle.
/// </summary>
internal static unsafe class BlockCholesky
{
    /// <summary>Replaces the matrix by the U of UᵀU, or returns false if it is not positive definite.</summary>
    [MethodImpl(Kernel.Hot)]
    public static bool TryFactorise(Block matrix, int size)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Lanes.Pad(size), Math.Min(size, matrix.Stride));
        for (var top = 0; top < size; top += Lanes.Width)
        {
            fixed (double* origin = matrix.Slice(0, size))
            {
                for (var column = top; column < size; column += 2 * Lanes.Width)
                {
                    SubtractRowsAbove(origin, matrix.Stride, top, column, Math.Min(column + Lanes.Width, size - Lanes.Width));
                }
            }

            for (var k = top; k < top + Lanes.Width; k++)
            {
                var row = matrix[k][top..size];
                if (row[k - top] is not (> 0 and < double.PositiveInfinity and var pivot))
                {
                    return false;
                }

                row[..(k - top)].Clear();
                Rows.Scale(row, 1 / Math.Sqrt(pivot));
                for (var below = k + 1; below < top + Lanes.Width; below++)
                {
                    Rows.AddScaled(matrix[below][top..size], -row[below - top], row);
                }
            }
        }

        return true;
    }

    /// <summary>Replaces b by the x with Uᵀx = b. The length of b is the size of U.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void SolveForward(Block root, Span<double> b)
    {
        for (var k = 0; k < b.Length; k++)
        {
            var from = k & -Lanes.Width;
            var x = b[k] / root[k][k];
            Rows.AddScaled(b[from..], -x, root[k][from..b.Length]);
            b[k] = x;
        }
    }

    /// <summary>Replaces b by the x with Ux = b.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void SolveBackward(Block root, Span<double> b)
    {
        for (var k = b.Length - 1; k >= 0; k--)
        {
            var from = k & -Lanes.Width;
            var value = b[k];
            b[k] = 0;
            b[k] = (value - Rows.Dot(root[k][from..b.Length], b[from..])) / root[k][k];
        }
    }

    /// <summary>Updates a tile of eight rows and two vectors, which may be the same one twice, in registers.</summary>
    [MethodImpl(Kernel.Apart)]
    private static void SubtractRowsAbove(double* matrix, nint stride, nint top, nint left, nint right)
    {
        V a0 = V.Zero, a1 = V.Zero, a2 = V.Zero, a3 = V.Zero, a4 = V.Zero, a5 = V.Zero, a6 = V.Zero, a7 = V.Zero;
        V b0 = V.Zero, b1 = V.Zero, b2 = V.Zero, b3 = V.Zero, b4 = V.Zero, b5 = V.Zero, b6 = V.Zero, b7 = V.Zero;
        var row = matrix;
        for (nint k = 0; k < top; k++, row += stride)
        {
            var x = *(V*)(row + left);
            var y = *(V*)(row + right);
            var factors = row + top;
            Accumulate(ref a0, ref b0, factors[0], x, y);
            Accumulate(ref a1, ref b1, factors[1], x, y);
            Accumulate(ref a2, ref b2, factors[2], x, y);
            Accumulate(ref a3, ref b3, factors[3], x, y);
            Accumulate(ref a4, ref b4, factors[4], x, y);
            Accumulate(ref a5, ref b5, factors[5], x, y);
            Accumulate(ref a6, ref b6, factors[6], x, y);
            Accumulate(ref a7, ref b7, factors[7], x, y);
        }

        Subtract(row, left, right, a0, b0);
        Subtract(row + stride, left, right, a1, b1);
        Subtract(row + (2 * stride), left, right, a2, b2);
        Subtract(row + (3 * stride), left, right, a3, b3);
        Subtract(row + (4 * stride), left, right, a4, b4);
        Subtract(row + (5 * stride), left, right, a5, b5);
        Subtract(row + (6 * stride), left, right, a6, b6);
        Subtract(row + (7 * stride), left, right, a7, b7);
    }

    [MethodImpl(Kernel.Inline)]
    private static void Accumulate(ref V a, ref V b, double factor, V x, V y)
    {
        var all = Lanes.All(factor);
        a = Lanes.Fma(all, x, a);
        b = Lanes.Fma(all, y, b);
    }

    [MethodImpl(Kernel.Inline)]
    private static void Subtract(double* row, nint left, nint right, V a, V b)
    {
        var second = *(V*)(row + right) - b;
        *(V*)(row + left) -= a;
        *(V*)(row + right) = second;
    }
}
