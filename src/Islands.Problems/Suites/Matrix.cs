using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Islands.Core.Numerics.Lanes;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Problems.Suites;

/// <summary>A square matrix that multiplies eight points at once, one in each lane.</summary>
internal sealed class Matrix
{
    private const int Band = 4;

    // Bands of four rows, column by column, so that one pass over a point feeds four sums.
    private readonly double[] _bands;

    public Matrix(int size, Func<int, int, double> entry)
    {
        Size = size;
        _bands = new double[(size + Band - 1) / Band * Band * size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
            {
                _bands[Place(i, j)] = entry(i, j);
            }
        }
    }

    public int Size { get; }

    public double this[int row, int column] => _bands[Place(row, column)];

    public static Matrix operator *(Matrix left, Matrix right) => new(left.Size, (i, j) =>
    {
        var sum = 0.0;
        for (var k = 0; k < left.Size; k++)
        {
            sum += left[i, k] * right[k, j];
        }

        return sum;
    });

    public Matrix WithRowsScaled(double[] factors) => new(Size, (i, j) => factors[i] * this[i, j]);

    /// <summary>Writes the product with x to z, which must be another span, and returns z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<V> Apply(ReadOnlySpan<V> x, Span<V> z)
    {
        x = x[..Size];
        ref var entry = ref MemoryMarshal.GetArrayDataReference(_bands);
        Span<V> sums = stackalloc V[Band];
        for (var i = 0; i < Size; i += Band)
        {
            V a = V.Zero, b = V.Zero, c = V.Zero, d = V.Zero;
            foreach (var coordinate in x)
            {
                a = Fma(coordinate, All(entry), a);
                b = Fma(coordinate, All(Unsafe.Add(ref entry, 1)), b);
                c = Fma(coordinate, All(Unsafe.Add(ref entry, 2)), c);
                d = Fma(coordinate, All(Unsafe.Add(ref entry, 3)), d);
                entry = ref Unsafe.Add(ref entry, Band);
            }

            if (i + Band <= Size)
            {
                (z[i], z[i + 1], z[i + 2], z[i + 3]) = (a, b, c, d);
            }
            else
            {
                (sums[0], sums[1], sums[2]) = (a, b, c);
                sums[..(Size - i)].CopyTo(z[i..]);
            }
        }

        return z;
    }

    private int Place(int row, int column) => (((row / Band * Size) + column) * Band) + (row % Band);
}
