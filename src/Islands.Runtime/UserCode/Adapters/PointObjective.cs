using Islands.Core.Numerics;
using Islands.Core.Objectives;

namespace Islands.Runtime.UserCode.Adapters;

/// <summary>The user's code as an objective that takes one point at a time.</summary>
internal sealed class PointObjective(Func<IObjective> create) : Objective
{
    public override IWorker StartWorker(WorkerSite site)
    {
        try
        {
            return new Worker(create() ?? throw new ObjectiveException("The objective's factory gave null."), site);
        }
        catch (Exception fault) when (fault is not ObjectiveException)
        {
            throw new ObjectiveException($"The objective could not be created: {Answers.ReasonOf(fault)}", fault);
        }
    }

    private sealed class Worker(IObjective objective, WorkerSite site) : IWorker
    {
        public void Evaluate(
            Block points, int first, Span<double> outputs, Span<string?> failures, CancellationToken cancellation)
        {
            var width = outputs.Length / failures.Length;
            outputs.Fill(double.NaN);
            for (var i = 0; i < failures.Length && !cancellation.IsCancellationRequested; i++)
            {
                try
                {
                    objective.Evaluate(points.Values(first + i), outputs.Slice(i * width, width), cancellation);
                }
                catch (Exception fault) when (fault is not ObjectiveException)
                {
                    outputs.Slice(i * width, width).Fill(double.NaN);
                    failures[i] = Answers.ReasonOf(fault);
                }
            }

            // Code that saw the signal may have returned anything.
            cancellation.ThrowIfCancellationRequested();
        }

        public void Dispose()
        {
            try
            {
                (objective as IDisposable)?.Dispose();
            }
            catch (Exception fault)
            {
                // Workers end on a thread of their own, where an exception would end the process.
                site.Warn($"The objective could not be disposed: {Answers.ReasonOf(fault)}");
            }
        }
    }
}
