namespace Islands.Core.Algorithms.Rbf;

/// <summary>A unit for an output that outliers do not move.</summary>
internal static class TypicalSize
{
    /// <summary>The median of those sizes that are not zero, or else 1. It sorts them.</summary>
    public static double Of(Span<double> sizes)
    {
        sizes.Sort();
        var positive = sizes[(sizes.LastIndexOf(0.0) + 1)..];
        return positive.IsEmpty ? 1 : Math.Min(positive[(positive.Length - 1) / 2], double.MaxValue);
    }
}
