namespace Islands.Benchmarks.Fronts;

/// <summary>A problem of pagmo's. The default ensemble was tuned on those that are marked, with other seeds.</summary>
internal sealed record FrontCase(string Family, int Number, int Variables, int Objectives, bool IsTuned = false)
{
    public static IReadOnlyList<FrontCase> All { get; } =
    [
        new("zdt", 1, 30, 2, IsTuned: true), new("zdt", 3, 30, 2, IsTuned: true), new("zdt", 4, 10, 2, IsTuned: true),
        new("zdt", 6, 10, 2, IsTuned: true), new("wfg", 1, 12, 3, IsTuned: true), new("wfg", 4, 12, 3, IsTuned: true),
        new("wfg", 9, 12, 3, IsTuned: true), new("dtlz", 2, 12, 3, IsTuned: true), new("dtlz", 3, 12, 3, IsTuned: true),
        new("uf", 1, 30, 2, IsTuned: true), new("uf", 3, 30, 2, IsTuned: true), new("uf", 8, 30, 3, IsTuned: true),
        new("zdt", 2, 30, 2), new("wfg", 2, 12, 3), new("wfg", 3, 12, 3), new("wfg", 5, 12, 3), new("wfg", 6, 12, 3),
        new("wfg", 7, 12, 3), new("wfg", 8, 12, 3), new("dtlz", 1, 7, 3), new("dtlz", 4, 12, 3), new("dtlz", 5, 12, 3),
        new("dtlz", 6, 12, 3), new("uf", 2, 30, 2), new("uf", 4, 30, 2), new("uf", 6, 30, 2), new("uf", 7, 30, 2),
        new("uf", 9, 30, 3), new("dtlz", 2, 14, 5),
    ];

    public string Name => $"{Family}{Number}{(Objectives > 3 ? $", {Objectives} objectives" : "")}{(IsTuned ? " (tuned)" : "")}";

    /// <summary>A tenth beyond the true front.</summary>
    public double[] Reference =>
        [.. Enumerable.Range(1, Objectives).Select(
            m => 1.1 * (Family, Number) switch { ("wfg", _) => 2 * m, ("dtlz", 1) => 0.5, _ => 1 })];
}
