using Islands.Core.Numerics;

namespace Islands.Problems.Suites;

/// <summary>The generator that defines BBOB's instances. Every draw starts afresh from its own seed.</summary>
internal static class LegacyRandom
{
    private const long Modulus = 2147483647;

    /// <summary>A Lehmer sequence, passed through a shuffle table.</summary>
    public static double[] Uniform(int count, long seed)
    {
        var state = Math.Max(1, Math.Abs(seed));
        var table = new long[32];
        for (var k = 1; k <= 40; k++)
        {
            state = 16807 * state % Modulus;
            table[Math.Min(31, 40 - k)] = state;
        }

        var carry = state;
        var numbers = new double[count];
        for (var k = 0; k < count; k++)
        {
            state = 16807 * state % Modulus;
            var slot = carry / 67108865;
            (carry, table[slot]) = (table[slot], state);
            numbers[k] = NotZero((double)carry / Modulus);
        }

        return numbers;
    }

    public static double[] Normal(int count, long seed)
    {
        var u = Uniform(2 * count, seed);
        return
        [
            .. Enumerable.Range(0, count)
                .Select(k => NotZero(Math.Sqrt(-2 * Elementary.Log(u[k])) * Elementary.Cos(2 * Math.PI * u[count + k]))),
        ];
    }

    /// <summary>Normal columns, made orthonormal by modified Gram-Schmidt.</summary>
    public static Matrix Rotation(int size, long seed)
    {
        var columns = Normal(size * size, seed).Chunk(size).ToArray();
        for (var i = 0; i < size; i++)
        {
            var column = columns[i];
            foreach (var earlier in columns.AsSpan(0, i))
            {
                var overlap = Dot(column, earlier);
                for (var k = 0; k < size; k++)
                {
                    column[k] -= overlap * earlier[k];
                }
            }

            var length = Math.Sqrt(Dot(column, column));
            columns[i] = [.. column.Select(entry => entry / length)];
        }

        return new Matrix(size, (row, column) => columns[column][row]);
    }

    /// <summary>The indices that sort uniform numbers.</summary>
    public static int[] Permutation(int count, long seed)
    {
        var u = Uniform(count, seed);
        return [.. Enumerable.Range(0, count).OrderBy(i => u[i])];
    }

    private static double NotZero(double value) => value == 0 ? 1e-99 : value;

    // In order and unfused, as COCO sums: several functions magnify the last bits of a rotation.
    private static double Dot(double[] left, double[] right)
    {
        var sum = 0.0;
        for (var k = 0; k < left.Length; k++)
        {
            sum += left[k] * right[k];
        }

        return sum;
    }
}
