using System.Collections.Concurrent;
using Islands.Core.Contracts;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Planning;

namespace Islands.Runtime.Studies;

/// <summary>
/// The values that a run has paid for or reused, where no dispatcher answers its repeats. Any thread may use it.
/// </summary>
internal sealed class PointRecord
{
    private readonly ConcurrentDictionary<ulong, Evaluation> _values = [];
    private int _room;

    public PointRecord(RunSpec spec)
    {
        foreach (var known in spec.Known)
        {
            _values.TryAdd(PointHash.Of(known.X), known);
        }

        _room = spec.AvoidsRepeats ? PaidPoints.Capacity : 0;
    }

    /// <summary>False if the run pays for repeats, as it also does once the record is full.</summary>
    public bool IsKept => _room > 0;

    public Evaluation? Find(ulong point) => _values.GetValueOrDefault(point);

    public void Add(ulong point, ReadOnlySpan<double> outputs, string? failure)
    {
        if (_values.TryAdd(point, new Evaluation([], outputs.ToArray(), failure ?? "")))
        {
            Interlocked.Decrement(ref _room);
        }
    }

    /// <summary>A worker that passes on only the points that are new. It owns <paramref name="worker"/>.</summary>
    public IWorker Before(IWorker worker) => new RecordingWorker(this, worker);

    private sealed class RecordingWorker(PointRecord record, IWorker worker) : IWorker
    {
        public void Evaluate(
            Block points, int first, Span<double> outputs, Span<string?> failures, CancellationToken cancellation)
        {
            if (!record.IsKept)
            {
                worker.Evaluate(points, first, outputs, failures, cancellation);
                return;
            }

            var width = outputs.Length / failures.Length;
            var hashes = Enumerable.Range(first, failures.Length).Select(row => PointHash.Of(points.Values(row))).ToArray();
            var unseen = Enumerable.Range(0, hashes.Length).Where(i => record.Find(hashes[i]) is null).DistinctBy(i => hashes[i]);
            EvaluateUnseen([.. unseen]);
            foreach (var (i, hash) in hashes.Index())
            {
                var value = record.Find(hash)!;
                value.Outputs.CopyTo(outputs[(i * width)..]);
                failures[i] = value.Failure.Length > 0 ? value.Failure : null;
            }

            void EvaluateUnseen(int[] indices)
            {
                if (indices.Length == 0)
                {
                    return;
                }

                var rows = new Block(indices.Length, points.Columns);
                foreach (var (row, i) in indices.Index())
                {
                    points.Values(first + i).CopyTo(rows[row]);
                }

                var (answers, reasons) = (new double[indices.Length * width], new string?[indices.Length]);
                worker.Evaluate(rows, 0, answers, reasons, cancellation);
                foreach (var (row, i) in indices.Index())
                {
                    record.Add(hashes[i], answers.AsSpan(row * width, width), reasons[row]);
                }
            }
        }

        public void Dispose() => worker.Dispose();
    }
}
