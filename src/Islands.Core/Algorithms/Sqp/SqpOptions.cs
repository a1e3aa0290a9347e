using Islands.Core.Numerics;
using Islands.Core.Options;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Sqp;

[Algorithm(
    "sqp",
    "Sequential quadratic programming on finite differences, for smooth constraints and fits. With restart, it is a multistart.")]
internal sealed record SqpOptions : IslandOptions
{
    /// <summary>A step takes some n³ operations, which is about a second here.</summary>
    private const int MostVariables = 1000;
    private const long MostDerivatives = 4_000_000;

    /// <summary>Our choice: enough to see how many digits the outputs have.</summary>
    private const int StartCandidates = 3;

    [Option("The step of the finite differences, as a share of a variable's size. It grows if need be.", Min = 1e-12, Max = 0.1)]
    public double Step { get; init; } = 1e-7;

    [Option("For this many of its evaluations, it asks for nearly all of an adaptive allocation.", Min = 0, Max = 1e15)]
    public long HeadStart { get; init; }

    public override RepairMode DefaultRepair => RepairMode.Clip;

    public override bool UsesEvaluations => true;

    public override double FirstBudgetWeight => HeadStart > 0 ? SqpBudget.WeightOfHeadStart : 1;

    /// <summary>The random points of which the best becomes the first start.</summary>
    public override int PopulationSize(SearchSpace space) => Population ?? StartCandidates;

    public override int GenerationSize(SearchSpace space) => space.Dimension + 2;

    public override IEnumerable<OptionFault> Check(SearchSpace space)
    {
        var outputs = Linearization.OutputsOf(space);
        if (space.Dimension > MostVariables || (long)space.Dimension * outputs > MostDerivatives)
        {
            yield return new(
                "algorithm",
                $"sqp takes at most {MostVariables} variables and {MostDerivatives} derivatives, and here are {space.Dimension} "
                + $"variables with {outputs} for each; choose another algorithm, such as bfgs or cmaes");
        }
    }

    public override Algorithm Create(SearchContext context) => new SqpMultistart(this, context);
}
