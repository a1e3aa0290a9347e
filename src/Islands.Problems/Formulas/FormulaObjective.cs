using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Islands.Core.Numerics;
using Islands.Core.Objectives;

namespace Islands.Problems.Formulas;

/// <summary>
/// Compiled formulas. Eight points lie across the lanes and never mix, so each gets the result of a plain scalar loop, whatever
/// the processor and whichever points come with it.
/// </summary>
internal sealed class FormulaObjective(int cellCount, Step[] setUp, Step[] steps, int[] outputCells) : CheapObjective
{
    public override IEvaluator CreateEvaluator()
    {
        var memory = new Block(cellCount, Lanes.Width);
        foreach (var step in setUp)
        {
            step.Run(Lanes.Of(memory.Slice(0, cellCount)));
        }

        return new Evaluator(memory, steps, outputCells);
    }

    private sealed class Evaluator(Block memory, Step[] steps, int[] outputCells) : IEvaluator
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Evaluate(Block points, int first, int count, Span<double> outputs)
        {
            var values = memory.Slice(0, memory.Capacity);
            var cells = Lanes.Of(values);
            for (var done = 0; done < count; done += Lanes.Width)
            {
                var group = Math.Min(Lanes.Width, count - done);
                Transpose(points.Slice(first + done, group), points.Stride, cells[..points.Columns]);
                foreach (var step in steps)
                {
                    step.Run(cells);
                }

                for (var m = 0; m < outputCells.Length; m++)
                {
                    // Processors differ in which NaN they pass on. A subnormal value would slow the algorithms down.
                    ref var cell = ref cells[outputCells[m]];
                    cell = Vector512.ConditionalSelect(Vector512.IsNaN(cell), Lanes.All(double.NaN), Underflow.Flush(cell));
                    for (var lane = 0; lane < group; lane++)
                    {
                        outputs[((done + lane) * outputCells.Length) + m] = values[(outputCells[m] * Lanes.Width) + lane];
                    }
                }
            }
        }

        /// <summary>Gives each variable a cell. With fewer than eight rows, the last one fills the spare lanes.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void Transpose(Span<double> rows, int stride, Span<Vector512<double>> variables)
        {
            var last = rows.Length - stride;
            nint r1 = Math.Min(stride, last), r2 = Math.Min(2 * stride, last), r3 = Math.Min(3 * stride, last);
            nint r4 = Math.Min(4 * stride, last), r5 = Math.Min(5 * stride, last), r6 = Math.Min(6 * stride, last), r7 = last;
            for (var j = 0; j < variables.Length; j++)
            {
                ref var x = ref Unsafe.Add(ref MemoryMarshal.GetReference(rows), j);
                variables[j] = Vector512.Create(
                    Vector256.Create(x, Unsafe.Add(ref x, r1), Unsafe.Add(ref x, r2), Unsafe.Add(ref x, r3)),
                    Vector256.Create(Unsafe.Add(ref x, r4), Unsafe.Add(ref x, r5), Unsafe.Add(ref x, r6), Unsafe.Add(ref x, r7)));
            }
        }
    }
}
