namespace Islands.Runtime;

internal static class Sampling
{
    /// <summary>At most so many items, evenly spaced, with the first and the last.</summary>
    public static IReadOnlyList<T> Thinned<T>(IReadOnlyList<T> items, int most) => items.Count <= most
        ? items
        : [.. Enumerable.Range(0, most).Select(k => items[(int)((long)k * (items.Count - 1) / (most - 1))])];
}
