using Islands.Core.Numerics;
using Islands.Core.Objectives;

namespace Islands.Problems.Builtins;

/// <summary>A function of one point with several outputs. It may overwrite the point.</summary>
internal delegate void PointMap(Span<double> x, Span<double> outputs);

/// <summary>Evaluates one point at a time, for functions with too many branches for lanes.</summary>
internal sealed class PointEvaluator(int dimension, int outputsOfPoint, PointMap function) : IEvaluator
{
    private readonly double[] _point = new double[dimension];

    public void Evaluate(Block points, int first, int count, Span<double> outputs)
    {
        for (var i = 0; i < count; i++)
        {
            points.Values(first + i)[..dimension].CopyTo(_point);
            function(_point, outputs.Slice(i * outputsOfPoint, outputsOfPoint));
        }
    }
}
