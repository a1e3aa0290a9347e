using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Problems.Builtins;

/// <summary>A function of eight points at once: element j holds their coordinate j. It may overwrite its argument.</summary>
internal delegate V LaneFunction(Span<V> x);

/// <summary>A <see cref="LaneFunction"/> with several outputs.</summary>
internal delegate void LaneMap(Span<V> x, Span<V> outputs);

/// <summary>
/// Evaluates points eight at a time, one in each lane, so that a function reads like its formula and wastes no lane.
/// </summary>
internal sealed class LaneEvaluator(int dimension, int outputsOfPoint, LaneMap function) : IEvaluator
{
    private readonly Block _scratch = new(dimension + outputsOfPoint, Lanes.Width);

    public LaneEvaluator(int dimension, LaneFunction function)
        : this(dimension, 1, (x, outputs) => outputs[0] = function(x))
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(Block points, int first, int count, Span<double> outputs)
    {
        var coordinates = _scratch.Slice(0, dimension);
        var results = _scratch.Slice(dimension, outputsOfPoint);
        for (var done = 0; done < count; done += Lanes.Width)
        {
            var used = Math.Min(Lanes.Width, count - done);
            for (var lane = 0; lane < Lanes.Width; lane++)
            {
                // Spare lanes repeat the last point: stale numbers could be subnormal, and so slow.
                Scatter(points.Values(first + done + Math.Min(lane, used - 1))[..dimension], ref coordinates[lane]);
            }

            function(Lanes.Of(coordinates), Lanes.Of(results));
            for (var m = 0; m < outputsOfPoint; m++)
            {
                for (var lane = 0; lane < used; lane++)
                {
                    outputs[((done + lane) * outputsOfPoint) + m] = results[(m * Lanes.Width) + lane];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(ReadOnlySpan<double> point, ref double lane)
    {
        ref var source = ref MemoryMarshal.GetReference(point);
        for (nint j = 0; j < point.Length; j++)
        {
            Unsafe.Add(ref lane, j * Lanes.Width) = Unsafe.Add(ref source, j);
        }
    }
}
