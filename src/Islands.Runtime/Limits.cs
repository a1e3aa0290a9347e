namespace Islands.Runtime;

/// <summary>The sizes beyond which a job is refused. docs/job-file.md states them.</summary>
internal static class Limits
{
    public const int FileBytes = 16 << 20;
    public const int Nesting = 32;

    /// <summary>Values in one file, with each YAML alias counted as all that it stands for.</summary>
    public const int Values = 2_000_000;

    /// <summary>Characters in those values.</summary>
    public const int Characters = 64 << 20;

    public const int NameLength = 200;
    public const int Variables = 100_000;
    public const int Objectives = 1000;
    public const int Islands = 10_000;
    public const int FullyLinkedIslands = 2_000;

    /// <summary>Coordinates in all populations together: 4 GB for each copy that the algorithms keep.</summary>
    public const long Coordinates = 500_000_000;

    public const int StartCoordinates = 500_000;
    public const int AttachedFiles = 10_000;
    public const int AttachedBytes = 256 << 20;
    public const int DurationDays = 3650;
}
