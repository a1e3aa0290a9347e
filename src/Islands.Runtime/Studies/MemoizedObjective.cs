using System.Collections.Concurrent;
using Islands.Core.Contracts;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Planning;

namespace Islands.Runtime.Studies;

/// <summary>
/// The objective of one run of a study, which has no dispatcher to answer its repeats. Its workers share the record.
/// </summary>
internal sealed class MemoizedObjective(Objective objective, IEnumerable<Evaluation> known) : Objective
{
    private readonly ConcurrentDictionary<ulong, Lazy<Evaluation>> _values =
        new(known.Select(evaluation => KeyValuePair.Create(PointHash.Of(evaluation.X), new Lazy<Evaluation>(evaluation))));

    private int _calls;

    public override IWorker StartWorker(WorkerSite site) => new MemoizedWorker(this, objective.StartWorker(site));

    private sealed class MemoizedWorker(MemoizedObjective record, IWorker worker) : IWorker
    {
        public void Evaluate(
            Block points, int first, Span<double> outputs, Span<string?> failures, CancellationToken cancellation)
        {
            if (record._calls >= PaidPoints.Capacity)
            {
                worker.Evaluate(points, first, outputs, failures, cancellation);
                return;
            }

            var width = outputs.Length / failures.Length;
            for (var i = 0; i < failures.Length; i++)
            {
                var row = first + i;
                var value =
                    record._values.GetOrAdd(PointHash.Of(points.Values(row)), new Lazy<Evaluation>(() => Call(row))).Value;
                value.Outputs.CopyTo(outputs[(i * width)..]);
                failures[i] = value.Failure.Length > 0 ? value.Failure : null;
            }

            Evaluation Call(int row)
            {
                Interlocked.Increment(ref record._calls);
                var (answer, failure) = (new double[width], new string?[1]);
                worker.Evaluate(points, row, answer, failure, cancellation);
                return new Evaluation([], answer, failure[0] ?? "");
            }
        }

        public void Dispose() => worker.Dispose();
    }
}
