using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Core.Numerics;

internal enum Crossover
{
    Binomial,
    Exponential,
}

/// <summary>
/// The recipe of each trial vector of a differential evolution. Trial i crosses member i, at its <see cref="CR"/>, with
/// the mutant Base + FirstF · (Toward - From) + F · (Plus - Minus).
/// </summary>
internal sealed class TrialPlan(int capacity)
{
    private readonly int[] _firstCrossed = new int[Draws.Pad(capacity)];
    private readonly int[] _lengths = new int[Draws.Pad(capacity)];

    private interface ICrossing
    {
        void Start(int trial);

        /// <summary>All bits set in those of the next eight coordinates that come from the mutant.</summary>
        V Next(int vector, Vector512<long> fromFirst);
    }

    /// <summary>The scale factor of the first of two differences.</summary>
    public double[] FirstF { get; } = new double[Draws.Pad(capacity)];

    /// <summary>The scale factor of the last difference.</summary>
    public double[] F { get; } = new double[Draws.Pad(capacity)];

    /// <summary>The crossover rate.</summary>
    public double[] CR { get; } = new double[Draws.Pad(capacity)];

    /// <summary>Writes the trials of the first <paramref name="count"/> members, not yet repaired.</summary>
    public void Build(
        Donors donors, Crossover crossover, Block members, int count, Block archive, Block trials, RandomStream random)
    {
        random.FillIndices(_firstCrossed.AsSpan(0, Draws.Pad(count)), members.Columns);
        if (crossover == Crossover.Binomial)
        {
            random.Generator = Build(donors, new Binomial(CR, random.Generator), members, count, archive, trials).Generator;
            return;
        }

        for (var i = 0; i < count; i++)
        {
            var length = 1;
            while (length < members.Columns && random.NextDouble() < CR[i])
            {
                length++;
            }

            _lengths[i] = length;
        }

        Build(donors, new Exponential(_lengths, members.Columns), members, count, archive, trials);
    }

    [MethodImpl(Kernel.Hot)]
    private unsafe T Build<T>(Donors donors, T start, Block members, int count, Block archive, Block trials)
        where T : struct, ICrossing
    {
        var crossing = start;
        var (bases, toward, from, plus, minus) = donors;
        nint vectors = members.Stride / Lanes.Width;
        fixed (V* rows = Lanes.Of(members.Slice(0, count)), archived = Lanes.Of(archive.Slice(0, archive.Capacity)))
        fixed (V* output = Lanes.Of(trials.Slice(0, count)))
        {
            var toArchive = (nint)archived - (nint)(rows + (count * vectors));
            for (var i = 0; i < count; i++)
            {
                var trial = output + (i * vectors);
                var origin = rows + (bases[i] * vectors);
                if (toward is not null)
                {
                    Step(trial, origin, Lanes.All(FirstF[i]), rows + (toward[i] * vectors), rows + (from![i] * vectors), vectors);
                    origin = trial;
                }

                var parent = rows + (i * vectors);
                var head = rows + (plus[i] * vectors);
                var tail = (V*)((nint)(rows + (minus[i] * vectors)) + (toArchive & ((count - 1 - minus[i]) >> 31)));
                var f = Lanes.All(F[i]);
                var fromFirst = Vector512<long>.Indices - Vector512.Create((long)_firstCrossed[i]);
                crossing.Start(i);
                for (nint k = 0; k < vectors; k++)
                {
                    var mutant = Lanes.Fma(f, head[k] - tail[k], origin[k]);
                    trial[k] = Vector512.ConditionalSelect(crossing.Next((int)k, fromFirst), mutant, parent[k]);
                    fromFirst += Vector512.Create((long)Lanes.Width);
                }
            }
        }

        return crossing;
    }

    [MethodImpl(Kernel.Inline)]
    private static unsafe void Step(V* target, V* origin, V f, V* head, V* tail, nint vectors)
    {
        for (nint k = 0; k < vectors; k++)
        {
            target[k] = Lanes.Fma(f, head[k] - tail[k], origin[k]);
        }
    }

    /// <summary>One draw of 512 bits decides 32 coordinates, with 16 bits each.</summary>
    private struct Binomial(double[] cr, LaneGenerator generator) : ICrossing
    {
        public LaneGenerator Generator = generator;
        private Vector512<long> _bits;
        private Vector512<long> _threshold;

        [MethodImpl(Kernel.Inline)]
        public void Start(int trial) =>
            _threshold = Vector512.Create(double.ConvertToIntegerNative<long>((cr[trial] - 0.5) * 18446744073709549568.0));

        [MethodImpl(Kernel.Inline)]
        public V Next(int vector, Vector512<long> fromFirst)
        {
            _bits = (vector & 3) == 0 ? Generator.NextBits().AsInt64() : _bits << 16;
            return (Vector512.LessThan(_bits, _threshold) | Vector512.Equals(fromFirst, Vector512<long>.Zero)).AsDouble();
        }
    }

    private struct Exponential(int[] lengths, int dimension) : ICrossing
    {
        private Vector512<long> _length;

        [MethodImpl(Kernel.Inline)]
        public void Start(int trial) => _length = Vector512.Create((long)lengths[trial]);

        [MethodImpl(Kernel.Inline)]
        public readonly V Next(int vector, Vector512<long> fromFirst)
        {
            var wrap = Vector512.LessThan(fromFirst, Vector512<long>.Zero) & Vector512.Create((long)dimension);
            return Vector512.LessThan(fromFirst + wrap, _length).AsDouble();
        }
    }
}

/// <summary>
/// Which members make each mutant, by index. With one difference, Toward and From are null. An index in Minus beyond the
/// members goes on into the archive.
/// </summary>
internal readonly record struct Donors(int[] Base, int[]? Toward, int[]? From, int[] Plus, int[] Minus);
