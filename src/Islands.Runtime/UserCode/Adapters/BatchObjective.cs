using Islands.Core.Numerics;
using Islands.Core.Objectives;

namespace Islands.Runtime.UserCode.Adapters;

/// <summary>The user's code as an objective that takes many points at once.</summary>
internal sealed class BatchObjective(Func<double[][], CancellationToken, double[][]> function) : Objective
{
    public override bool PrefersBatches => true;

    public override IWorker StartWorker(WorkerSite site) => new Worker(function);

    private sealed class Worker(Func<double[][], CancellationToken, double[][]> function) : IWorker
    {
        public void Evaluate(
            Block points, int first, Span<double> outputs, Span<string?> failures, CancellationToken cancellation)
        {
            var (count, width) = (failures.Length, outputs.Length / failures.Length);
            try
            {
                var answers =
                    function([.. Enumerable.Range(first, count).Select(row => points.Values(row).ToArray())], cancellation);
                if (answers?.Length != count)
                {
                    throw new ObjectiveException(
                        $"The objective gave {answers?.Length ?? 0} answers for a batch of {count} points.");
                }

                for (var i = 0; i < count; i++)
                {
                    Answers.Copy(answers[i], outputs.Slice(i * width, width));
                }
            }
            catch (Exception fault) when (fault is not ObjectiveException || cancellation.IsCancellationRequested)
            {
                outputs.Fill(double.NaN);
                failures.Fill(Answers.ReasonOf(fault));
            }

            cancellation.ThrowIfCancellationRequested();
        }

        public void Dispose()
        {
        }
    }
}
