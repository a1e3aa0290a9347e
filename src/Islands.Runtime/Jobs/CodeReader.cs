using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Jobs;

/// <summary>Reads a problem whose objective the program supplies. No key chooses it.</summary>
internal sealed class CodeReader(Objective objective) : ObjectiveReader
{
    public override IReadOnlyList<string> Keys => [];

    public override IEnumerable<string> Companions => OptionKey.NamesOf(typeof(OutputOptions));

    /// <summary>The outputs and the variables of any .NET objective. Null if the variables are too wrong to go on.</summary>
    public static Problem? ReadProblem(Section problem, string name) =>
        (problem.Bind(new OutputOptions()), ReadVariables(problem)) is (var outputs, { } variables)
            ? outputs.ProblemOf(name, variables)
            : null;

    public override ProblemDefinition? Read(Section problem, string key, JobFolder folder) =>
        ReadProblem(problem, "function") is { } definition ? new(definition, objective, problem.Map) : null;
}
