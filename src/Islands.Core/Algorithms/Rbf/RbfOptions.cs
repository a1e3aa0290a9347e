using Islands.Core.Numerics;
using Islands.Core.Options;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Rbf;

[Algorithm("rbf",
    "DYCORS: models of the value and of each constraint choose every point. For few evaluations, integers and choices.")]
internal sealed record RbfOptions : IslandOptions
{
    /// <summary>A model of a few hundred points says little about more.</summary>
    private const int MostVariables = 200;

    // Our choices.
    private const int ModelPointsPerVariable = 10;
    private const int LeastModelPoints = 40;
    private const int MostModelPoints = 400;
    private const int ModelsInArchive = 4;

    public override RepairMode DefaultRepair => RepairMode.Clip;

    public override bool UsesEvaluations => true;

    public override double FirstBudgetWeight => Dycors.FirstWeight;

    /// <summary>How many points a model is fitted to, at most.</summary>
    public static int ModelSize(SearchSpace space) =>
        Math.Clamp(ModelPointsPerVariable * space.Dimension, LeastModelPoints, MostModelPoints);

    /// <summary>It is odd, so that the pairs that compete for a place change from round to round.</summary>
    public static int ArchiveSize(SearchSpace space) => (ModelsInArchive * ModelSize(space)) + 1;

    /// <summary>The points of the first design. A restart has half as many.</summary>
    public override int PopulationSize(SearchSpace space) => Population ?? (2 * space.Dimension) + 2;

    public override int GenerationSize(SearchSpace space) => space.Dimension + 1;

    public override string? Unsuitability(SearchSpace space) =>
        space.Dimension > MostVariables ? $"models at most {MostVariables} free variables" : base.Unsuitability(space);

    public override IEnumerable<OptionFault> Check(SearchSpace space) => CheckSize(space, 1, PopulationSize(space));

    public override Algorithm Create(SearchContext context) => new Dycors(this, context);
}
