using Islands.Core.Numerics;
using Islands.Core.Options;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.SuccessRate;

[Algorithm("lsrtde",
    "Differential evolution steered by its success rate, with a shrinking population (Stanovov and Semenkin, 2024)")]
internal sealed record LsrtdeOptions : IslandOptions
{
    // The authors' population falls from 20 for each variable to 4.
    public const int LeastPopulation = 4;
    private const int MembersPerVariable = 20;

    /// <summary>Our choice, to bound the memory.</summary>
    private const int MostCoordinates = 500_000;

    public override RepairMode DefaultRepair => RepairMode.Resample;

    public override int PopulationSize(SearchSpace space) =>
        Population ?? Math.Max(
            MembersPerVariable, Math.Min(MembersPerVariable * space.Dimension, MostCoordinates / space.Dimension));

    public override IEnumerable<OptionFault> Check(SearchSpace space) =>
        CheckSize(space, LeastPopulation, 7.0 * PopulationSize(space));

    public override Algorithm Create(SearchContext context) => new Lsrtde(context, PopulationSize(context.Space));
}
