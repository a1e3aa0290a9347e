using Islands.Core.Numerics;

namespace Islands.Core.Search;

internal enum ScaleSource
{
    Start,
    Bounds,
}

/// <summary>
/// Bounds such as ±1e30 only say that there are none. An algorithm takes its first points and its step sizes from the box, so it
/// is given one of a likely size, which it may leave as far as the real bounds.
/// </summary>
internal static class WideBounds
{
    /// <summary>What an infinite bound is read as. Differences and their sums cannot overflow within it.</summary>
    public const double Infinite = 1e300;

    /// <summary>
    /// By the custom of other solvers, a bound of this size means none. It may still be meant, as for a density.
    /// </summary>
    private const double CustomaryNone = 1e19;

    /// <summary>No quantity is as large as this, and squares of such numbers soon overflow.</summary>
    private const double CertainlyNone = 1e100;

    // Our choices. A range is wide if it is this many times the size of the start points, or of its end that is nearer to 0.
    private const double WideBesideStart = 1e6;
    private const double WideWithoutStart = 1e9;

    // How far the box reaches, in those sizes.
    private const double ReachFromStart = 5;
    private const double ReachWithoutStart = 10;

    /// <summary>Boxes whose widths differ by less than this factor lead to much the same search.</summary>
    private const double UnlikeWidths = 1e3;

    /// <summary>The space as an island sees it. It is the same unless some bounds are wide.</summary>
    /// <param name="space">The problem's own space.</param>
    /// <param name="source">By default the start if some bounds stand for none, and otherwise the bounds.</param>
    public static SearchSpace ScaledFrom(this SearchSpace space, ScaleSource? source)
    {
        int[] wide = [.. Enumerable.Range(0, space.Dimension).Where(j => IsWide(space, j))];
        var isFromStart = source is null ? wide.Any(j => StandsForNone(space, j)) : source == ScaleSource.Start;
        int[] narrowed = [.. wide.Where(j => isFromStart || StandsForNone(space, j))];
        if (narrowed.Length == 0)
        {
            return space;
        }

        var lower = space.Box.Lower[..space.Dimension].ToArray();
        var upper = space.Box.Upper[..space.Dimension].ToArray();
        var integers = space.Integers.ToHashSet();
        var factor = space.Start.Count > 0 ? ReachFromStart : ReachWithoutStart;
        foreach (var j in narrowed)
        {
            var (least, greatest) = LikelyValues(space, j);
            var size = Math.Max(-least, greatest);
            var reach = factor * (isFromStart && size > 0 && !integers.Contains(j) ? size : Math.Max(size, 1));
            lower[j] = Math.Max(lower[j], integers.Contains(j) ? Math.Floor(least - reach) - 0.5 : least - reach);
            upper[j] = Math.Min(upper[j], integers.Contains(j) ? Math.Ceiling(greatest + reach) + 0.5 : greatest + reach);
        }

        return space with { Box = new Box(lower, upper), IsBounded = false, OuterLimits = space.Limits };
    }

    /// <summary>
    /// Whether the two sources give unlike scales, of which either may be right: [0, 1e12] may be meant, and a start of 1e-9
    /// may be a capacitance or a rounded 0.
    /// </summary>
    public static bool IsScaleInDoubt(this SearchSpace space)
    {
        var fromStart = space.ScaledFrom(ScaleSource.Start).Box;
        var fromBounds = space.ScaledFrom(ScaleSource.Bounds).Box;
        return Enumerable.Range(0, space.Dimension).Any(j => fromBounds.Width[j] > UnlikeWidths * fromStart.Width[j]);
    }

    private static bool IsWide(SearchSpace space, int j)
    {
        var (least, greatest) = LikelyValues(space, j);
        var size = Math.Max(1, Math.Max(-least, greatest));
        return space.Box.Width[j] >= size * (space.Start.Count > 0 ? WideBesideStart : WideWithoutStart);
    }

    private static bool StandsForNone(SearchSpace space, int j) =>
        space.Box.Width[j] >= (space.Start.Count > 0 ? CustomaryNone : CertainlyNone);

    /// <summary>The range of the start points or, with none, the place within the bounds that is nearest to 0.</summary>
    private static (double Least, double Greatest) LikelyValues(SearchSpace space, int j)
    {
        var least = space.Start.Count > 0 ? space.Start[0][j] : Math.Clamp(0, space.Box.Lower[j], space.Box.Upper[j]);
        var greatest = least;
        foreach (var start in space.Start)
        {
            least = Math.Min(least, start[j]);
            greatest = Math.Max(greatest, start[j]);
        }

        return (least, greatest);
    }
}
