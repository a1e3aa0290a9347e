using Islands.Core.Algorithms;
using Islands.Core.Algorithms.Cma;
using Islands.Core.Algorithms.Demho;
using Islands.Core.Algorithms.Differential;
using Islands.Core.Algorithms.Swarms;
using Islands.Core.Contracts;
using Islands.Core.Search;

namespace Islands.Runtime.Jobs;

/// <summary>
/// Gives a value to each option that was left to the algorithm, so that it can be stored. An option stays unset only where no
/// value would search in the same way, such as a share that is drawn for each trial.
/// </summary>
internal static class IslandDefaults
{
    private const double CmaesSigma = 0.2;
    private const double BoxScale = 2;
    private const double ShadeArchiveRatio = 2;
    private const double LshadeArchiveRatio = 2.6;
    private const int LshadeMemory = 6;

    public static Solver WithDefaults(this Solver solver, SearchSpace space) =>
        solver with { Islands = [.. solver.Islands.Select(island => island.WithDefaults(space))] };

    /// <summary>The options must have passed their checks against this problem.</summary>
    public static IslandSpec WithDefaults(this IslandSpec island, SearchSpace space) =>
        island with { Options = Complete(island.Options, space) };

    private static IslandOptions Complete(IslandOptions options, SearchSpace space)
    {
        // DEMHO's own way back into the box has no name among the repairs.
        var repair = options is DemhoOptions ? options.Repair : options.Repair ?? options.DefaultRepair;
        var population = options.PopulationSize(space);
        return (options with { Population = population, Repair = repair }) switch
        {
            CmaesOptions cmaes => CompleteCmaes(cmaes, space),
            PsoOptions pso => CompletePso(pso),
            LnrOptions lnr => CompleteLnr(lnr, population),
            DifferentialOptions differential => WithMemory(WithArchive(differential, population), space),
            var other => other,
        };
    }

    /// <summary>Around a start point the first step size differs from those of restarts, which one value cannot say.</summary>
    private static CmaesOptions CompleteCmaes(CmaesOptions options, SearchSpace space) => options with
    {
        Sigma = space.Start.Count > 0 ? options.Sigma : options.Sigma ?? CmaesSigma,
        Covariance = options.Covariance ?? (options.LearnsCorrelations(space) ? CovarianceForm.Full : CovarianceForm.Diagonal),
    };

    private static PsoOptions CompletePso(PsoOptions options)
    {
        // With an inertia of the user's, a sustainable swarm's pulls follow the stability boundary.
        if (options is { Preset: PsoPreset.Sustainable, Inertia: not null })
        {
            return options with { Linked = options.Linked ?? true };
        }

        var update = options.VelocityUpdateAt(0);
        return options with
        {
            Inertia = options.Inertia ?? new(update.Inertia, update.Inertia),
            C1 = update.C1,
            C2 = update.C2,
            Linked = update.IsLinked,
        };
    }

    private static LnrOptions CompleteLnr(LnrOptions options, int population)
    {
        var c = LnrStability.DefaultC(population);
        return options with { C1 = options.C1 ?? c, C2 = options.C2 ?? c };
    }

    private static DifferentialOptions WithArchive(DifferentialOptions options, int population)
    {
        var usesPbest = options is not DeOptions de || Strategy.Parse(de.Strategy).UsesPbest;
        var policy = options.Archive ?? (usesPbest ? ArchivePolicy.Standard : ArchivePolicy.None);
        var ratio = options switch
        {
            ShadeOptions => ShadeArchiveRatio,
            LshadeOptions => LshadeArchiveRatio,
            _ => 1,
        };
        return policy switch
        {
            ArchivePolicy.None => options with { Archive = policy },
            ArchivePolicy.Box => options with { BoxScale = options.BoxScale ?? BoxScale },
            _ => options with { Archive = policy, ArchiveSize = options.ArchiveSize ?? (int)((ratio * population) + 0.5) },
        };
    }

    /// <summary>A given memory is also that of an adaptive archive, whose default is SHADE's.</summary>
    private static DifferentialOptions WithMemory(DifferentialOptions options, SearchSpace space) => options switch
    {
        ShadeOptions { Memory: null } shade => shade with { Memory = space.Dimension },
        { Archive: ArchivePolicy.Adaptive } => options,
        JadeOptions { Memory: null } jade => jade with { Memory = 1 },
        LshadeOptions { Memory: null } lshade => lshade with { Memory = LshadeMemory },
        _ => options,
    };
}
