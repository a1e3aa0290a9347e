using Islands.Core.Objectives;
using Islands.Core.Options;

namespace Islands.Problems.Programs;

internal enum Protocol
{
    Lines,
    Arguments,
    Files,
}

/// <summary>Which evaluations' folders end up in the run's folder.</summary>
[Flags]
internal enum Keep
{
    None = 0,
    Best = 1,
    Failed = 2,
    All = 4,
}

/// <summary>The keys that go with <c>command</c>.</summary>
internal sealed record ProgramOptions : OutputOptions
{
    [Option("The longest that one evaluation may take, such as 90s. No limit by default.")]
    public TimeSpan? Timeout { get; init; }

    [Option("With lines the program stays running and answers line by line. With arguments it is started for each point, and "
        + "with files in a new folder too. Templates, or outputs as a map, make it files.")]
    public Protocol Protocol { get; init; }

    [Option("Start each copy of the program in a folder of its own, with a copy of the job's files.")]
    public bool Isolate { get; init; }

    [Option("How many more times the program is run for a point at which it fails.", Min = 0, Max = 100)]
    public int Retries { get; init; }

    /// <summary>Only the files protocol has folders to keep.</summary>
    public Keep Keep { get; init; }

    public int Outputs => AnswerLength;
}
