using Islands.Core.Numerics;

namespace Islands.Runtime.UserCode;

/// <summary>
/// An island's stream as .NET knows random numbers. Whatever is not overridden would draw from an unsaved generator.
/// </summary>
internal sealed class IslandRandom(RandomStream stream) : Random(0)
{
    public override int Next() => stream.Next(int.MaxValue);

    public override int Next(int maxValue) => Next(0, maxValue);

    public override int Next(int minValue, int maxValue) => (int)NextInt64(minValue, maxValue);

    public override long NextInt64() => NextInt64(0, long.MaxValue);

    public override long NextInt64(long maxValue) => NextInt64(0, maxValue);

    public override long NextInt64(long minValue, long maxValue)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(maxValue, minValue);
        return minValue + (long)Math.BigMul(stream.NextBits(), (ulong)(maxValue - minValue), out _);
    }

    public override double NextDouble() => stream.NextDouble();

    public override float NextSingle() => (stream.NextBits() >> 40) / (float)(1 << 24);

    public override void NextBytes(byte[] buffer) => NextBytes(buffer.AsSpan());

    public override void NextBytes(Span<byte> buffer)
    {
        foreach (ref var item in buffer)
        {
            item = (byte)(stream.NextBits() >> 56);
        }
    }

    protected override double Sample() => stream.NextDouble();
}
