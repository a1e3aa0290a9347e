namespace Islands.Library.Tests;

/// <summary>Short forms of the library's calls, under the test's cancellation token.</summary>
internal static class Calls
{
    public static readonly IReadOnlyList<DecisionVariable> Cube = DecisionVariable.Box(3, -5, 5);

    public static readonly OptimizerOptions Small = new() { Evaluations = 3000, Seed = 1 };

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static double Sphere(double[] x) => x.Sum(v => (v - 1) * (v - 1));

    public static OptimizationResult Minimize(Func<double[], double> function, OptimizerOptions? options = null) =>
        Optimizer.Minimize(function, Cube, options ?? Small, null, Token);

    public static OptimizationResult Run(
        OptimizationProblem problem, ObjectiveFunction objective, OptimizerOptions? options = null) =>
        Optimizer.Run(problem, objective, options ?? Small, null, Token);

    /// <summary>
    /// Minimises the sphere, and cancels at a call. Later calls throw at the caller's own token, as users' code does.
    /// </summary>
    public static OptimizationResult Interrupted(OptimizerOptions options, int atCall)
    {
        using var cancellation = new CancellationTokenSource();
        var calls = 0;
        return Optimizer.Minimize(
            x =>
            {
                if (Interlocked.Increment(ref calls) == atCall)
                {
                    cancellation.Cancel();
                }

                cancellation.Token.ThrowIfCancellationRequested();
                return Sphere(x);
            },
            Cube,
            options,
            null,
            cancellation.Token);
    }
}

/// <summary>Unlike <see cref="Progress{T}"/>, it has heard everything by the time that the run returns.</summary>
internal sealed class Listener(Action<OptimizationProgress> hear) : IProgress<OptimizationProgress>
{
    public void Report(OptimizationProgress value) => hear(value);
}
