using Islands.Core.Objectives;
using Islands.Core.Options;

namespace Islands.Problems.Programs;

internal enum Protocol
{
    Lines,
    Arguments,
}

/// <summary>The keys that go with <c>command</c>.</summary>
internal sealed record ProgramOptions
{
    [Option("How many objectives the program's answer begins with.", Min = 1, Max = 1000)]
    public int Objectives { get; init; } = 1;

    [Option("How many constraints follow them. Each is met when at most 0.", Min = 0, Max = 1e4)]
    public int Constraints { get; init; }

    [Option("How many equalities end the answer. Each is met within the tolerance of 0.", Min = 0, Max = 1e4)]
    public int Equalities { get; init; }

    [Option("Whether the objectives are to be small or large.")]
    public Sense Sense { get; init; }

    [Option("The longest that one evaluation may take, such as 90s. No limit by default.")]
    public TimeSpan? Timeout { get; init; }

    [Option("With lines the program stays running and answers line by line; with arguments it is started for each point.")]
    public Protocol Protocol { get; init; }

    [Option("Start each copy of the program in a folder of its own, with a copy of the job's files.")]
    public bool Isolate { get; init; }

    public int Outputs => Objectives + Constraints + Equalities;
}
