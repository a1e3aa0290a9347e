namespace Islands.Core.Numerics;

/// <summary>A function of one variable at one place.</summary>
internal readonly record struct Knot(double X, double Y);

internal static class Parabola
{
    /// <summary>The lowest point of the parabola through three knots, if it has one.</summary>
    public static Knot? Vertex(Knot a, Knot b, Knot c)
    {
        var slope = (b.Y - a.Y) / (b.X - a.X);
        var curvature = (((c.Y - b.Y) / (c.X - b.X)) - slope) / (c.X - a.X);
        return Vertex(b, slope + (curvature * (b.X - a.X)), curvature);
    }

    /// <summary>The lowest point of the parabola that leaves one knot with a given slope and passes through another.</summary>
    public static Knot? Vertex(Knot from, double slope, Knot through) =>
        Vertex(from, slope, (((through.Y - from.Y) / (through.X - from.X)) - slope) / (through.X - from.X));

    private static Knot? Vertex(Knot at, double slope, double curvature)
    {
        var shift = -slope / (2 * curvature);
        return curvature > 0 && double.IsFinite(curvature) && double.IsFinite(shift)
            ? new Knot(at.X + shift, at.Y + (slope * shift / 2))
            : null;
    }
}
