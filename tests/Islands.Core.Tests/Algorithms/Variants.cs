using Islands.Core.Algorithms;
using Islands.Core.Algorithms.Bats;
using Islands.Core.Algorithms.Cma;
using Islands.Core.Algorithms.Demho;
using Islands.Core.Algorithms.Differential;
using Islands.Core.Algorithms.Fronts;
using Islands.Core.Algorithms.Genetic;
using Islands.Core.Algorithms.QuasiNewton;
using Islands.Core.Algorithms.Swarms;
using Islands.Core.Options;

namespace Islands.Core.Tests.Algorithms;

/// <summary>Every algorithm of the catalogue with its defaults, and the settings that take other paths through them.</summary>
internal static class Variants
{
    public static IReadOnlyDictionary<string, IslandOptions> ByName { get; } =
        new Dictionary<string, IslandOptions>(
            AlgorithmCatalog.All.Select(entry => KeyValuePair.Create(entry.Name, entry.Defaults)))
        {
            ["de rand/2/exp"] = new DeOptions { Strategy = "rand/2/exp" },
            ["de best/2/bin"] = new DeOptions { Strategy = "best/2/bin" },
            ["de rand-to-pbest/1/bin"] = new DeOptions { Strategy = "rand-to-pbest/1/bin" },
            ["de adaptive archive"] = new DeOptions { Strategy = "current-to-pbest/1/exp", Archive = ArchivePolicy.Adaptive },
            ["jade no archive"] = new JadeOptions { Archive = ArchivePolicy.None },
            ["shade unweighted"] = new ShadeOptions { Weighted = false },
            ["lshade box archive"] = new LshadeOptions { Archive = ArchivePolicy.Box },
            ["lshade adaptive archive"] = new LshadeOptions { Archive = ArchivePolicy.Adaptive },
            ["pso sustainable"] = new PsoOptions { Preset = PsoPreset.Sustainable, Inertia = new Schedule(0.5, 0.5) },
            ["pso ring schedule"] = new PsoOptions { Neighborhood = Neighborhood.Ring, Inertia = new Schedule(0.9, 0.4) },
            ["lnr stale"] = new LnrOptions { Covariance = LnrCovariance.Stale, Refresh = 3 },
            ["lnr diagonal"] = new LnrOptions { Covariance = LnrCovariance.Diagonal },
            ["lnr gradient"] = new LnrOptions { Gradient = 0.1, Attractor = Elite.WeightedPBest },
            ["didc quick to cross"] = new DidcOptions { Lambda = 0.1, Children = 10 },
            ["nrba as published"] = new NrbaOptions { Center = SamplingCenter.Guide, Radius = RadiusRule.Diagonal },
            ["demho crowding"] = new DemhoOptions { Indicator = IndicatorKind.Crowding, Population = 20 },
            ["demho epsilon repeated"] = new DemhoOptions { Indicator = IndicatorKind.Epsilon, Removal = RemovalKind.Repeated },
            ["cmaes diagonal"] = new CmaesOptions { Covariance = CovarianceForm.Diagonal },
            ["cmaes large"] = new CmaesOptions { Population = 50 },
            ["cmaes quadratic"] = new CmaesOptions { Model = ModelKind.Quadratic },
            ["cmaes gaussian process"] = new CmaesOptions { Model = ModelKind.GaussianProcess },
            ["bfgs small budget"] = new BfgsOptions { SmallBudget = true },
            ["mgg ndm"] = new MggOptions { Operator = GeneticOperator.Ndm },
            ["bfgs hopping"] = new BfgsOptions { Hopping = true },
            ["scalarized axes"] = new ScalarizedOptions { Method = ScalarMethod.Axes },
            ["mgg undx"] = new MggOptions { Operator = GeneticOperator.Undx },
            ["mgg spx"] = new MggOptions { Operator = GeneticOperator.Spx },
        };
}
