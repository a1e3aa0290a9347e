using Islands.Core.Objectives;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Jobs;

/// <summary>A problem's section as far as it has been read.</summary>
/// <param name="Problem">The problem in the user's terms.</param>
/// <param name="Objective">What evaluates it.</param>
/// <param name="Resolved">The section as a <see cref="Submission"/> stores it: start points read, and files listed.</param>
internal sealed record ProblemDefinition(Problem Problem, Objective Objective, MapNode Resolved);

/// <summary>Reads one kind of objective with its variables. A new kind is a subclass, listed in <see cref="All"/>.</summary>
internal abstract class ObjectiveReader
{
    public static IReadOnlyList<ObjectiveReader> All { get; } =
        [new BuiltinReader(), new FormulaReader(), new CommandReader(), new AssemblyReader(), new FitReader()];

    /// <summary>The keys of which one chooses this kind.</summary>
    public abstract IReadOnlyList<string> Keys { get; }

    /// <summary>The other keys that only this kind takes.</summary>
    public abstract IEnumerable<string> Companions { get; }

    /// <summary>
    /// Reads the section, in which <paramref name="key"/> has a value. Null if there is too little to check the rest against.
    /// </summary>
    public abstract ProblemDefinition? Read(Section problem, string key, JobFolder folder);

    public static IReadOnlyList<Variable>? ReadVariables(Section problem) =>
        VariableReader.Read(problem, problem.Bind(new DimensionOptions()).Dimension, defaults: null);
}
