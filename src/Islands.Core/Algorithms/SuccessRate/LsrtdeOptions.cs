using Islands.Core.Numerics;
using Islands.Core.Options;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.SuccessRate;

[Algorithm("lsrtde",
    "Differential evolution steered by its success rate, with a shrinking population (Stanovov and Semenkin, 2024)")]
internal sealed record LsrtdeOptions : IslandOptions
{
    public const int LeastPopulation = 4;

    private const int MostCoordinates = 500_000;

    public override RepairMode DefaultRepair => RepairMode.Resample;

    public override int PopulationSize(SearchSpace space) =>
        Population ?? Math.Max(20, Math.Min(20 * space.Dimension, MostCoordinates / space.Dimension));

    public override IEnumerable<OptionFault> Check(SearchSpace space) =>
        CheckSize(space, LeastPopulation, 7.0 * PopulationSize(space));

    public override Algorithm Create(SearchContext context) => new Lsrtde(context, PopulationSize(context.Space));
}
