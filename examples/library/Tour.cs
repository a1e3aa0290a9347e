using Islands;

namespace LibraryExample;

internal static class Tour
{
    /// <summary>Named variables and constraints, with progress, Ctrl-C and resume.</summary>
    public static async Task DesignSpringAsync(string folder)
    {
        var problem = new OptimizationProblem(
        [
            new("wire", 0.05, 2) { IsLogScaled = true },
            new("diameter", 0.25, 1.3),
            new("coils", 2, 15) { IsInteger = true },
        ])
        { Constraints = 4 };

        var cancellation = new CancellationTokenSource();
        Console.CancelKeyPress += (_, press) =>
        {
            press.Cancel = true;
            cancellation.Cancel();
        };
        var result = await Optimizer.RunAsync(
            problem,
            ObjectiveFunction.PerWorker(() => new Spring()),
            new OptimizerOptions { Evaluations = 30_000, Seed = 1, Folder = folder },
            new Progress<OptimizationProgress>(now => Console.Error.WriteLine($"{now.Evaluations}: {now.Best?.Value}")),
            cancellation.Token);
        if (result.HasBest)
        {
            Console.WriteLine($"Spring: {result.Best.Value:F5} with {result.Best["coils"]} coils");
        }
    }

    /// <summary>Variables with steps, listed values and choices.</summary>
    public static void ChooseParts()
    {
        DecisionVariable[] variables =
        [
            new("width", 1, 5) { Step = 0.25 },
            DecisionVariable.OfValues("resistor", 10e3, 12e3, 15e3),
            DecisionVariable.OfChoices("material", "steel", "aluminium", "cfrp"),
        ];
        double[] densities = [7850, 2700, 1600];
        var best = Optimizer.Minimize(x => (densities[(int)x[2]] * x[0]) + Math.Abs(x[1] - 13e3), variables).Best;
        Console.WriteLine($"Parts: {best["width"]} of {best.Choice("material")}, and {best["resistor"]} ohms");
    }

    /// <summary>Two objectives from an asynchronous function.</summary>
    public static async Task TradeOffAsync()
    {
        var result = await Optimizer.RunAsync(
            new OptimizationProblem(DecisionVariable.Box(1, -10, 10)) { Objectives = 2 },
            ObjectiveFunction.FromAsync(async (x, token) =>
            {
                await Task.Delay(1, token);
                return new[] { x[0] * x[0], (x[0] - 2) * (x[0] - 2) };
            }),
            new OptimizerOptions { Evaluations = 2000, Seed = 1, Workers = 32 });
        Console.WriteLine($"Front: from x = {result.Front.Min(p => p.X[0]):F1} to {result.Front.Max(p => p.X[0]):F1}");
    }

    /// <summary>One algorithm in a loop of your own.</summary>
    public static void AskAndTell()
    {
        var problem = new OptimizationProblem(DecisionVariable.Box(5, -5, 5));
        var search = new AskTellOptimizer(problem, "{ algorithm: cmaes, sigma: 0.2 }", new() { Target = 1e-10, Seed = 1 });
        while (!search.IsFinished)
        {
            search.Tell(search.Ask().Select(x => x.Sum(v => v * v)));
        }

        byte[] saved = search.Save();
        Console.WriteLine($"Ask and tell: {AskTellOptimizer.Restore(saved).GetResult().StopReason}");
    }

    /// <summary>Two algorithms of your own, beside a built-in one.</summary>
    public static void BringAlgorithms()
    {
        Console.WriteLine($"Stability index: {new PullToBests().StabilityIndex(population: 20):F2}");

        var options = new OptimizerOptions
        {
            Algorithms =
            [
                CustomAlgorithm.From("climber", island => new HillClimber(island)),
                CustomAlgorithm.FromLnr("pull", () => new PullToBests()),
            ],
            Settings = """
                islands: [{ algorithm: climber, count: 2 }, pull, shade]
                migration: { topology: full }
                stop: { stall: 20000 }
                """,
            Target = 1e-8,
            Seed = 1,
        };
        var result = Optimizer.Minimize(x => x.Sum(v => v * v), DecisionVariable.Box(10, -5, 5), options);
        Console.WriteLine($"{string.Join(", ", result.Islands.Select(island => island.Name))}: {result.StopReason}");
    }
}
