using System.Runtime.InteropServices;
using Islands.Core.Numerics;
using Islands.Core.Objectives;

namespace Islands.Cli.Serving;

/// <summary>An objective that the client of the batch protocol evaluates.</summary>
internal sealed class ClientObjective(ClientLink link, bool prefersBatches) : Objective
{
    private const int LongestReason = 4000;

    public override bool PrefersBatches => prefersBatches;

    public override IWorker StartWorker(WorkerSite site) => new Worker(link);

    private sealed class Worker(ClientLink link) : IWorker
    {
        private double[] _packed = [];

        public void Evaluate(
            Block points, int first, Span<double> outputs, Span<string?> failures, CancellationToken cancellation)
        {
            var (count, columns) = (failures.Length, points.Columns);
            if (_packed.Length < count * columns)
            {
                _packed = new double[count * columns];
            }

            for (var i = 0; i < count; i++)
            {
                points.Values(first + i).CopyTo(_packed.AsSpan(i * columns));
            }

            var answer = link.Ask(_packed.AsSpan(0, count * columns), count, outputs.Length, cancellation);
            MemoryMarshal.Cast<byte, double>(answer.Outputs).CopyTo(outputs);
            var width = outputs.Length / count;
            for (var i = 0; i < count; i++)
            {
                // A traceback ends with what matters most.
                failures[i] = answer.Failures?[i] is { Length: > LongestReason } text
                    ? "..." + text[^LongestReason..]
                    : answer.Failures?[i];
                if (failures[i] is not null)
                {
                    outputs.Slice(i * width, width).Fill(double.NaN);
                }
            }
        }

        public void Dispose()
        {
        }
    }
}
