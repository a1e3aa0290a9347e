using System.Diagnostics;
using Islands.Core;
using Islands.Core.Contracts;
using Islands.Core.Evolution;
using Islands.Core.Objectives;
using Islands.Core.Results;

namespace Islands.Runtime.Studies;

/// <summary>A whole run of any objective on the calling thread, within its time limit.</summary>
internal static class InlineRun
{
    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(40);

    public static Outcome Run(RunSpec spec, Objective objective, WorkerSite site, CancellationToken cancellation)
    {
        var evaluator = (objective as CheapObjective)?.CreateEvaluator();
        using var worker = evaluator is null ? objective.StartWorker(site) : null;
        var recorded = worker is null ? null : new PointRecord(spec).Before(worker);
        using var halt = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var clock = Stopwatch.StartNew();
        return Archipelago.Run(spec, Evolve, isCheap: evaluator is not null, cancellation);

        bool Evolve(Island island)
        {
            if (spec.Stop.Time - clock.Elapsed is { } left && left < LongestTimer)
            {
                if (left <= TimeSpan.Zero)
                {
                    return false;
                }

                halt.CancelAfter(left);
            }

            return evaluator is null
                ? EvolveWith(recorded!, island, oneByOne: spec.Stop.Time is not null, halt.Token)
                : island.Evolve(evaluator, halt.Token);
        }
    }

    /// <summary>Points go one by one if time may run out, since a call that is cancelled loses all of its points.</summary>
    private static bool EvolveWith(IWorker worker, Island island, bool oneByOne, CancellationToken halt)
    {
        while (island.TryAsk(out var pending))
        {
            var failures = new string?[pending.Count];
            var (step, done) = (oneByOne ? 1 : pending.Count, 0);
            try
            {
                for (; done < pending.Count; done += step)
                {
                    halt.ThrowIfCancellationRequested();
                    var outputs = pending.Outputs.Slice(done * pending.Width, step * pending.Width);
                    worker.Evaluate(pending.Points, pending.First + done, outputs, failures.AsSpan(done, step), halt);
                }
            }
            catch (OperationCanceledException) when (halt.IsCancellationRequested)
            {
                island.TellSome(pending, [.. Enumerable.Range(0, pending.Count).Select(i => i < done)], failures);
                return false;
            }

            island.Tell(pending, failures);
        }

        return true;
    }
}
