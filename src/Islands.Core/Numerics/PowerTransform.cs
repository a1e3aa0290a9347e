using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Core.Numerics;

/// <summary>
/// The rising map of John and Draper (1980): y ↦ sign(u) ((1 + |u|)^Power - 1) / Power, where u = (y - Origin) / Unit. A power
/// of 0 gives the logarithm, and 1 keeps the shape.
/// </summary>
internal readonly record struct PowerTransform(double Origin, double Unit, double Power)
{
    /// <summary>Larger values of |u|, such as a penalty of 1e308, count as this one.</summary>
    private const double MostUnits = 1e15;

    public double Apply(double value) => Apply(Lanes.All(value), out _).ToScalar();

    /// <summary>Maps the first values of a padded row and clears the others. Returns the sum of ln(slope) over them.</summary>
    [MethodImpl(Kernel.Hot)]
    public double Apply(Span<double> row, int count)
    {
        row[count..].Fill(Origin);
        var logSum = V.Zero;
        foreach (ref var lanes in Lanes.Of(row))
        {
            lanes = Apply(lanes, out var log);
            logSum += log;
        }

        return ((Power - 1) * Lanes.Sum(logSum)) - (count * Elementary.Log(Unit));
    }

    [MethodImpl(Kernel.Apart)]
    private V Apply(V values, out V log)
    {
        var u = (values - Lanes.All(Origin)) / Unit;
        var size = Lanes.AtMost(Vector512.Abs(u), Lanes.All(MostUnits));
        log = Elementary.Log(V.One + size);
        if (Power != 1)
        {
            size = Power == 0 ? log : (Elementary.Exp(log * Power) - V.One) / Power;
        }

        return Vector512.CopySign(size, u);
    }
}
