using Islands.Runtime.Library;

namespace Islands;

/// <summary>Runs an optimisation in this process. Any number of runs may be under way at once, and none of them prints.</summary>
/// <remarks>
/// Cancelling is not an error: the run is saved, and the result holds the best so far. When a method returns or throws, no
/// call of the objective is under way.
/// </remarks>
public static class Optimizer
{
    /// <summary>Finds the least value of a function.</summary>
    /// <param name="function">Called from several threads at once; see <see cref="ObjectiveFunction"/>.</param>
    /// <param name="variables">The variables, in the order of the function's argument.</param>
    /// <param name="options">The budget, the seed, the folder and the like.</param>
    /// <param name="progress">Hears of the run five times a second and at its end, from one thread at a time.</param>
    /// <param name="cancellationToken">Ends the run early.</param>
    /// <exception cref="ArgumentException">The problem or the options are wrong, or the folder holds another run.</exception>
    /// <exception cref="OptimizationException">The run failed.</exception>
    public static OptimizationResult Minimize(
        Func<double[], double> function,
        IEnumerable<DecisionVariable> variables,
        OptimizerOptions? options = null,
        IProgress<OptimizationProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        Run(new OptimizationProblem(variables), ObjectiveFunction.From(function), options, progress, cancellationToken);

    /// <summary>Solves any problem, and blocks until it is done.</summary>
    /// <inheritdoc cref="RunAsync"/>
    public static OptimizationResult Run(
        OptimizationProblem problem,
        ObjectiveFunction objective,
        OptimizerOptions? options = null,
        IProgress<OptimizationProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        RunAsync(problem, objective, options, progress, cancellationToken).GetAwaiter().GetResult();

    /// <summary>Solves any problem.</summary>
    /// <param name="problem">The variables, and what an evaluation gives.</param>
    /// <param name="objective">What evaluates a point.</param>
    /// <param name="options">The budget, the seed, the folder and the like.</param>
    /// <param name="progress">Hears of the run five times a second and at its end, from one thread at a time.</param>
    /// <param name="cancellationToken">Ends the run early.</param>
    /// <exception cref="ArgumentException">The problem or the options are wrong, or the folder holds another run.</exception>
    /// <exception cref="OptimizationException">The run failed.</exception>
    public static Task<OptimizationResult> RunAsync(
        OptimizationProblem problem,
        ObjectiveFunction objective,
        OptimizerOptions? options = null,
        IProgress<OptimizationProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(objective);
        options ??= new();
        return new LibraryRun(options, progress, cancellationToken)
            .StartAsync(() => JobDraft.Of(problem, objective.Objective, options));
    }

    /// <summary>Runs a job file, as <c>islands run</c> does.</summary>
    /// <param name="path">The YAML or JSON file.</param>
    /// <param name="options">What they set takes the place of what the file says.</param>
    /// <param name="progress">Hears of the run five times a second and at its end, from one thread at a time.</param>
    /// <param name="cancellationToken">Ends the run early.</param>
    /// <exception cref="ArgumentException">The job or the options are wrong, or the folder holds another run.</exception>
    /// <exception cref="OptimizationException">The run failed.</exception>
    public static Task<OptimizationResult> RunJobAsync(
        string path,
        OptimizerOptions? options = null,
        IProgress<OptimizationProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        options ??= new();
        return new LibraryRun(options, progress, cancellationToken).StartAsync(() => JobDraft.Of(path, options));
    }
}
