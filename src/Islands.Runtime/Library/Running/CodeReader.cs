using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Runtime.Jobs;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Library.Running;

/// <summary>The keys that say what .NET code gives for a point.</summary>
internal sealed record OutputOptions
{
    [Option("How many objectives the outputs begin with.", Min = 1, Max = Limits.Objectives)]
    public int Objectives { get; init; } = 1;

    [Option("How many constraints follow them. Each is met when at most 0.", Min = 0, Max = 1e4)]
    public int Constraints { get; init; }

    [Option("How many equalities end the outputs. Each is met within the tolerance of 0.", Min = 0, Max = 1e4)]
    public int Equalities { get; init; }

    [Option("Whether the objectives are to be small or large.")]
    public Sense Sense { get; init; }

    /// <summary>Reads these keys and the variables. Null if the variables are too wrong to go on.</summary>
    public static Problem? ReadProblem(Section section, string name) =>
        (section.Bind(new OutputOptions()), ObjectiveReader.ReadVariables(section)) is (var outputs, { } variables)
            ? new(name, variables)
            {
                Sense = outputs.Sense,
                Objectives = outputs.Objectives,
                Constraints = outputs.Constraints,
                Equalities = outputs.Equalities,
            }
            : null;
}

/// <summary>Reads a problem whose objective the program supplies. No key chooses it.</summary>
internal sealed class CodeReader(Objective objective) : ObjectiveReader
{
    public override IReadOnlyList<string> Keys => [];

    public override IEnumerable<string> Companions => KeysOf(typeof(OutputOptions));

    public override ProblemDefinition? Read(Section problem, string key, JobFolder folder) =>
        OutputOptions.ReadProblem(problem, "function") is { } definition ? new(definition, objective, problem.Map) : null;
}
