using Islands.Core.Objectives;
using Islands.Core.Options;

namespace Islands.Problems.Programs;

internal enum Protocol
{
    Lines,
    Arguments,
}

/// <summary>The keys that go with <c>command</c>.</summary>
internal sealed record ProgramOptions : OutputOptions
{
    [Option("The longest that one evaluation may take, such as 90s. No limit by default.")]
    public TimeSpan? Timeout { get; init; }

    [Option("With lines the program stays running and answers line by line; with arguments it is started for each point.")]
    public Protocol Protocol { get; init; }

    [Option("Start each copy of the program in a folder of its own, with a copy of the job's files.")]
    public bool Isolate { get; init; }

    public int Outputs => Objectives + Constraints + Equalities;
}
