using System.Runtime.CompilerServices;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using static Islands.Core.Numerics.Lanes;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Problems.Builtins;

/// <summary>The term of a sum over single coordinates. It is zero at zero, so that a row's padding adds nothing.</summary>
internal interface ITerm
{
    static abstract V Add(V x, V sum);
}

internal readonly struct SphereTerm : ITerm
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Add(V x, V sum) => Fma(x, x, sum);
}

/// <summary>x² + 10 (1 - cos 2πx) as x² + 20 sin² πx, which stays accurate near the minimum.</summary>
internal readonly struct RastriginTerm : ITerm
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Add(V x, V sum) => Fma(Kernels.SinSquaredPi(x), All(20), Fma(x, x, sum));
}

internal readonly struct TwoNMinimaTerm : ITerm
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Add(V x, V sum) => Fma(Fma(Fma(x, x, All(-16)), x, All(5)), x, sum);
}

/// <summary>
/// Works along each row: for functions this cheap, moving points into lanes would cost more than evaluating them.
/// </summary>
internal sealed class SeparableEvaluator<TTerm> : IEvaluator
    where TTerm : struct, ITerm
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(Block points, int first, int count, Span<double> outputs)
    {
        var rows = Of(points.Slice(first, count));
        var vectors = points.Stride / Width;
        for (var i = 0; i < count; i++)
        {
            outputs[i] = Sum(Kernels.SumOf<TTerm>(rows.Slice(i * vectors, vectors)));
        }
    }
}

/// <summary>Works along each row, which must have more than eight coordinates.</summary>
internal sealed class RosenbrockEvaluator : IEvaluator
{
    public static IEvaluator For(int dimension) =>
        dimension > Width ? new RosenbrockEvaluator() : new LaneEvaluator(dimension, x => Kernels.Rosenbrock(x));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(Block points, int first, int count, Span<double> outputs)
    {
        // The last eight terms overlap the whole vectors before them.
        var terms = points.Columns - 1;
        var leftOver = ~First(Width - (terms % Width));
        for (var i = 0; i < count; i++)
        {
            var row = points.Values(first + i);
            var x = Of(row);
            var successors = Of(row[1..]);
            var sum = Kernels.RosenbrockTerm(Of(row[(terms - Width)..])[0], Of(row[^Width..])[0]) & leftOver;
            for (var k = 0; k < successors.Length; k++)
            {
                sum += Kernels.RosenbrockTerm(x[k], successors[k]);
            }

            outputs[i] = Sum(sum);
        }
    }
}
