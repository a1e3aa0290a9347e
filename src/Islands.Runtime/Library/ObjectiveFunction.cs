using Islands.Core.Objectives;
using Islands.Runtime.UserCode.Adapters;

namespace Islands;

/// <summary>What evaluates a point: its one value, or its outputs as <see cref="OptimizationProblem"/> counts them.</summary>
/// <remarks>
/// A function is called on the run's own threads, with no synchronisation context, up to
/// <see cref="OptimizerOptions.Workers"/> times at once. Each call gets new arrays, which it may keep or change. An exception
/// or a NaN is a failed evaluation: it counts toward the budget, and the run goes on.
/// </remarks>
public sealed class ObjectiveFunction
{
    private ObjectiveFunction(Objective objective) => Objective = objective;

    internal Objective Objective { get; }

    /// <summary>A function with one output.</summary>
    public static ObjectiveFunction From(Func<double[], double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return FromSpan(x => function(x.ToArray()));
    }

    /// <summary>A function with one output that reads its point in place. It is the fastest form for a cheap function.</summary>
    public static ObjectiveFunction FromSpan(Func<ReadOnlySpan<double>, double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return PerWorker(() => new ValueFunction(function));
    }

    /// <summary>A function with several outputs.</summary>
    public static ObjectiveFunction From(Func<double[], double[]> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return PerWorker(() => new OutputsFunction((x, _) => function(x)));
    }

    /// <summary>
    /// An asynchronous function with one output. Each worker waits for one call, so raise their number for remote work.
    /// </summary>
    public static ObjectiveFunction FromAsync(Func<double[], CancellationToken, Task<double>> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return PerWorker(() => new OutputsFunction((x, token) => [function(x, token).GetAwaiter().GetResult()]));
    }

    /// <summary>An asynchronous function with several outputs.</summary>
    public static ObjectiveFunction FromAsync(Func<double[], CancellationToken, Task<double[]>> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return PerWorker(() => new OutputsFunction((x, token) => function(x, token).GetAwaiter().GetResult()));
    }

    /// <summary>
    /// A function that takes all the points that an island is waiting for, at most a generation, and gives one value for each.
    /// An exception fails them all. Runs repeat only if a point's value does not depend on the others.
    /// </summary>
    public static ObjectiveFunction FromBatch(Func<double[][], CancellationToken, double[]> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return FromBatch((points, token) => function(points, token)?.Select(value => new[] { value }).ToArray()!);
    }

    /// <summary>A function of a batch that gives several outputs for each point.</summary>
    public static ObjectiveFunction FromBatch(Func<double[][], CancellationToken, double[][]> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return new(new BatchObjective(function));
    }

    /// <summary>An instance for each worker, so that none need be thread-safe. This form allocates nothing for a point.</summary>
    public static ObjectiveFunction PerWorker(Func<IObjective> create)
    {
        ArgumentNullException.ThrowIfNull(create);
        return new(new PointObjective(create));
    }
}
