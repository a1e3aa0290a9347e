using Islands.Core.Algorithms;
using Islands.Core.Migration;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Search;

namespace Islands.Core.Contracts;

internal enum AllocationKind
{
    Equal,
    Adaptive,
}

internal sealed record IslandSpec(string Name, IslandOptions Options);

/// <summary>The islands of a run and how they work together.</summary>
internal sealed record Solver(IReadOnlyList<IslandSpec> Islands, MigrationOptions Migration, AllocationKind Allocation)
{
    public Parallelism Parallel { get; init; }

    /// <summary>Islands with the default names (de-1, de-2, pso-1, ...), default migration and equal shares.</summary>
    public static Solver Of(params IEnumerable<IslandOptions> islands)
    {
        var counts = new Dictionary<string, int>();
        return new([.. islands.Select(Named)], new MigrationOptions(), AllocationKind.Equal);

        IslandSpec Named(IslandOptions options)
        {
            var algorithm = options.AlgorithmName;
            var number = counts[algorithm] = counts.GetValueOrDefault(algorithm) + 1;
            return new IslandSpec($"{algorithm}-{number}", options);
        }
    }
}

/// <summary>Everything, apart from the objective, that determines a run's result.</summary>
internal sealed class RunSpec
{
    public RunSpec(Problem problem, Solver solver, StopOptions stop, long seed)
    {
        (Problem, Solver, Stop, Seed) = (problem, solver, stop, seed);
        Map = problem.CreateMap().WithSeed(seed);
        Space = problem.CreateSpace() with { Start = [.. problem.Start.Select(Map.Encode)] };
        Topology = new Topology(solver.Migration, solver.Islands.Count, new RandomStream(seed, -1));
        Budget = stop.BudgetFor(Space.Dimension);
    }

    public Parallelism Parallel => Solver.Parallel;

    /// <summary>Whether a point that was evaluated before is answered from the record, at no cost to the budget.</summary>
    public bool AvoidsRepeats { get; init; }

    /// <summary>Distinct evaluations of earlier runs, inside the bounds and best first. They count as repeats.</summary>
    public IReadOnlyList<Evaluation> Known { get; init; } = [];

    /// <summary>Whether islands never wait for each other, so that the run does not repeat.</summary>
    public bool IsFree => Solver.Migration.Mode == MigrationMode.Free || Parallel.IsAuto;

    /// <summary>Whether every island keeps the front of all that it has evaluated or been sent.</summary>
    public bool SharesFront => Solver.Islands.Any(island => island.Options.SharesFront);

    public Problem Problem { get; }

    public Solver Solver { get; }

    public StopOptions Stop { get; }

    public long Seed { get; }

    public VariableMap Map { get; }

    public SearchSpace Space { get; }

    public Topology Topology { get; }

    /// <summary>The budget that the run began with.</summary>
    public long? Budget { get; }

    public int IslandCount => Solver.Islands.Count;

    /// <summary>The budget that schedules follow.</summary>
    public long ScheduledBudget => Budget ?? ((long)StopOptions.DefaultEvaluationsPerVariable * Space.Dimension);

    public Inbox CreateInbox(int island) =>
        new(Topology.SendersTo(island).Length, IsFree ? MigrationMode.Free : MigrationMode.Reproducible);

    /// <summary>The stop key that a feasible point with this minimised value meets, if any.</summary>
    public StopReason? TargetMetBy(double value) =>
        value <= Problem.Sign * Stop.Target ? StopReason.Target
        : value - (Problem.Sign * Problem.Optimum) <= Stop.Error ? StopReason.Error
        : null;
}
