using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Islands.Core.State;

namespace Islands.Core.Numerics;

/// <summary>A repeatable stream of random numbers, one at a time or by the span.</summary>
internal sealed class RandomStream
{
    private const int Buffered = 32;

    private readonly ulong[] _words = new ulong[Buffered];
    private readonly double[] _normals = new double[Buffered];
    private LaneGenerator _generator;
    private int _wordsLeft;
    private int _normalsLeft;

    /// <summary>The stream that belongs to a seed and a key. Streams with different keys are independent.</summary>
    public RandomStream(long seed, params ReadOnlySpan<long> key)
    {
        var state = Hash.Derive(seed, key);
        for (var i = 0; i < Buffered; i++)
        {
            _words[i] = state = Hash.Chain(state, (ulong)i);
        }

        _generator = new LaneGenerator(_words);
    }

    public ref LaneGenerator Generator => ref _generator;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        if (_wordsLeft == 0)
        {
            RefillWords();
        }

        return _words[--_wordsLeft];
    }

    /// <summary>Uniform in [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));

    /// <summary>Uniform in 0 to count - 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    public double NextNormal()
    {
        if (_normalsLeft == 0)
        {
            FillNormal(_normals);
            _normalsLeft = Buffered;
        }

        return _normals[--_normalsLeft];
    }

    [MethodImpl(Kernel.Hot)]
    public void FillUniform(Span<double> values)
    {
        var generator = _generator;
        for (var i = 0; i < values.Length; i += Lanes.Width)
        {
            Store(generator.NextUniform(), values[i..]);
        }

        _generator = generator;
    }

    /// <summary>Standard normal numbers (Box and Muller, 1958), sixteen at a time.</summary>
    [MethodImpl(Kernel.Hot)]
    [SkipLocalsInit]
    public void FillNormal(Span<double> values)
    {
        var whole = values.Length & -(2 * Lanes.Width);
        DrawPolar(Lanes.Of(values[..whole]));
        ToCartesian(Lanes.Of(values[..whole]));
        if (whole < values.Length)
        {
            Span<double> rest = stackalloc double[2 * Lanes.Width];
            DrawPolar(Lanes.Of(rest));
            ToCartesian(Lanes.Of(rest));
            rest[..(values.Length - whole)].CopyTo(values[whole..]);
        }
    }

    /// <summary>Exponential numbers with mean 1.</summary>
    [MethodImpl(Kernel.Hot)]
    public void FillExponential(Span<double> values)
    {
        for (var i = 0; i < values.Length; i += Lanes.Width)
        {
            Store(-Elementary.LogOfNormal(Vector512<double>.One - _generator.NextUniform(), Vector512<double>.Zero), values[i..]);
        }
    }

    /// <summary>Moves a uniform sample of <paramref name="count"/> items, in random order, to the front.</summary>
    public void Shuffle(Span<int> items, int count)
    {
        for (var i = 0; i < count; i++)
        {
            var other = i + Next(items.Length - i);
            (items[i], items[other]) = (items[other], items[i]);
        }
    }

    public void Persist(StateCodec state)
    {
        state.Sync(ref _generator);
        state.SyncIndex(ref _wordsLeft, Buffered);
        state.Sync(_words.AsSpan(0, _wordsLeft));
        state.SyncIndex(ref _normalsLeft, Buffered);
        state.Sync(_normals.AsSpan(0, _normalsLeft));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector512<double> lanes, Span<double> target)
    {
        if (!lanes.TryCopyTo(target))
        {
            StorePart(lanes, target);
        }
    }

    private static void StorePart(Vector512<double> lanes, Span<double> target)
    {
        for (var i = 0; i < target.Length; i++)
        {
            target[i] = lanes[i];
        }
    }

    [MethodImpl(Kernel.Apart)]
    private static void ToCartesian(Span<Vector512<double>> pairs)
    {
        for (var k = 1; k < pairs.Length; k += 2)
        {
            var (sin, cos) = Elementary.SinCosOfTurns(pairs[k]);
            pairs[k] = pairs[k - 1] * cos;
            pairs[k - 1] *= sin;
        }
    }

    /// <summary>Pairs of a radius and an angle in turns.</summary>
    [MethodImpl(Kernel.Apart)]
    private void DrawPolar(Span<Vector512<double>> pairs)
    {
        var generator = _generator;
        for (var k = 1; k < pairs.Length; k += 2)
        {
            var survival = Vector512<double>.One - generator.NextUniform();
            pairs[k - 1] = Vector512.Sqrt(Elementary.LogOfNormal(survival, Vector512<double>.Zero) * -2);
            pairs[k] = generator.NextUniform();
        }

        _generator = generator;
    }

    [MethodImpl(Kernel.Hot)]
    private void RefillWords()
    {
        var generator = _generator;
        for (var i = 0; i < Buffered; i += Lanes.Width)
        {
            generator.NextBits().CopyTo(_words, i);
        }

        _generator = generator;
        _wordsLeft = Buffered;
    }
}
