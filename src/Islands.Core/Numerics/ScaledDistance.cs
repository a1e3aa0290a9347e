using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Islands.Core.Numerics;

/// <summary>Euclidean distance between padded rows, with a unit of length for each coordinate.</summary>
internal sealed class ScaledDistance
{
    private readonly Block _rows;

    public ScaledDistance(ReadOnlySpan<double> units)
    {
        _rows = new Block(2, units.Length);
        for (var j = 0; j < units.Length; j++)
        {
            (_rows[0][j], _rows[1][j]) = (units[j], 1 / units[j]);
        }
    }

    [MethodImpl(Kernel.Inline)]
    public double Squared(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var a = Lanes.Of(left);
        var b = Lanes.Of(right);
        var scale = Lanes.Of(_rows[1]);
        var sum = Vector512<double>.Zero;
        for (var k = 0; k < a.Length; k++)
        {
            var gap = (a[k] - b[k]) * scale[k];
            sum = Lanes.Fma(gap, gap, sum);
        }

        return Lanes.Sum(sum);
    }

    /// <summary>A uniform point of the cube that reaches that many units from the centre along every axis.</summary>
    [MethodImpl(Kernel.Hot)]
    public void SampleAround(ReadOnlySpan<double> centre, double reach, RandomStream random, Span<double> point)
    {
        var x = Lanes.Of(point);
        var middle = Lanes.Of(centre);
        var units = Lanes.Of(_rows[0]);
        for (var k = 0; k < x.Length; k++)
        {
            x[k] = Lanes.Fma(
                Lanes.Fma(random.Generator.NextUniform(), Lanes.All(2 * reach), Lanes.All(-reach)), units[k], middle[k]);
        }
    }
}
