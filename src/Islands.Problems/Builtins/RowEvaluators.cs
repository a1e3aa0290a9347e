using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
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

/// <summary>Works along each row: for functions this cheap, moving points into lanes would cost more than evaluating them.</summary>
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

internal sealed class RosenbrockEvaluator : IEvaluator
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(Block points, int first, int count, Span<double> outputs)
    {
        var last = (points.Stride / Width) - 1;
        var hasSuccessor = First(points.Columns - 1 - (last * Width));
        for (var i = 0; i < count; i++)
        {
            var row = points[first + i];
            var x = Of(row);
            var successors = Of(row[1..]);
            var sum = Kernels.RosenbrockTerm(x[last], Vector512.Shuffle(x[last], Vector512.Create(1L, 2, 3, 4, 5, 6, 7, 7)));
            sum &= hasSuccessor;
            for (var k = 0; k < successors.Length; k++)
            {
                sum += Kernels.RosenbrockTerm(x[k], successors[k]);
            }

            outputs[i] = Sum(sum);
        }
    }
}
