using Islands.Core.Objectives;
using Islands.Core.Options;

namespace Islands.Problems.Builtins;

/// <summary>The job keys that choose one problem of a built-in family.</summary>
internal abstract record BuiltinOptions
{
    protected static readonly OptionFault MissingDimension = new("dimension", "this problem needs a dimension, such as 10");

    [Option("Number of variables. Needed unless the problem has a usual size.", Min = 1, Max = 1e5)]
    public int? Dimension { get; init; }

    /// <summary>Faults that the limits of single options do not catch.</summary>
    public abstract IEnumerable<OptionFault> Check();

    /// <summary>Makes the problem from options that have no faults. Relative paths start at <paramref name="folder"/>.</summary>
    /// <exception cref="ObjectiveException">Its data files are missing or damaged.</exception>
    public abstract Builtin Create(string folder = ".");
}

/// <summary>A built-in problem, ready to be evaluated.</summary>
internal sealed class Builtin(BuiltinOptions options, Problem problem, Func<IEvaluator> createEvaluator) : CheapObjective
{
    public BuiltinOptions Options => options;

    /// <summary>Its name, its variables with their default bounds, its number of objectives and its known optimum.</summary>
    public Problem Problem => problem;

    /// <summary>The data files that were read, as paths from the job's folder.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>The minima that a niching method is scored on, if they are known.</summary>
    public KnownMinima? Minima { get; init; }

    public static Variable[] Cube(int dimension, double lower, double upper) =>
        [.. Enumerable.Range(1, dimension).Select(i => new Variable($"x[{i}]", lower, upper))];

    public override IEvaluator CreateEvaluator() => createEvaluator();
}
