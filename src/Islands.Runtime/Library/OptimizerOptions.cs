namespace Islands;

/// <summary>How a run searches, when it stops and where it is kept. Whatever is left out has a job file's default.</summary>
public sealed record OptimizerOptions
{
    /// <summary>The budget of all islands together, which is met exactly. By default 10000 for each variable.</summary>
    public long? Evaluations { get; init; }

    /// <summary>The run stops at a feasible point at or beyond this value.</summary>
    public double? Target { get; init; }

    /// <summary>The run stops after this much running time, over all resumes.</summary>
    public TimeSpan? Time { get; init; }

    /// <summary>The same problem, options and seed give the same result. By default one is drawn.</summary>
    public long? Seed { get; init; }

    /// <summary>The most calls of the objective at once. By default the number of cores. It never changes the result.</summary>
    public int? Workers { get; init; }

    /// <summary>
    /// How many workers the search keeps busy. Unlike <see cref="Workers"/>, it changes the search, and so the result. For
    /// <c>parallel: auto</c>, use <see cref="Settings"/>.
    /// </summary>
    public int? Parallel { get; init; }

    /// <summary>
    /// Where the run is saved as it goes. If the folder holds this run already, it is resumed, and <see cref="Evaluations"/> may
    /// be raised. A folder that holds another run is refused. By default nothing is saved.
    /// </summary>
    public string? Folder { get; init; }

    /// <summary>
    /// Any keys of a job file, in YAML or JSON, such as <c>islands: [shade, cmaes]</c>. The other properties take precedence.
    /// </summary>
    public string? Settings { get; init; }

    /// <summary>
    /// Your own algorithms, which <c>islands</c> may then name. With no such key, each gets one island, and no other runs.
    /// </summary>
    public IReadOnlyList<CustomAlgorithm> Algorithms { get; init; } = [];
}
