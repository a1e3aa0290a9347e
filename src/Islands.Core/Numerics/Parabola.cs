namespace Islands.Core.Numerics;

/// <summary>A function of one variable at one place.</summary>
internal readonly record struct LinePoint(double X, double Y);

internal static class Parabola
{
    /// <summary>The lowest point of the parabola through three points, if it has one.</summary>
    public static LinePoint? Vertex(LinePoint a, LinePoint b, LinePoint c)
    {
        var slope = (b.Y - a.Y) / (b.X - a.X);
        var curvature = (((c.Y - b.Y) / (c.X - b.X)) - slope) / (c.X - a.X);
        return Vertex(b, slope + (curvature * (b.X - a.X)), curvature);
    }

    /// <summary>The lowest point of the parabola that leaves one point with a given slope and passes through another.</summary>
    public static LinePoint? Vertex(LinePoint from, double slope, LinePoint through) =>
        Vertex(from, slope, (((through.Y - from.Y) / (through.X - from.X)) - slope) / (through.X - from.X));

    private static LinePoint? Vertex(LinePoint at, double slope, double curvature)
    {
        var shift = -slope / (2 * curvature);
        return curvature > 0 && double.IsFinite(curvature) && double.IsFinite(shift)
            ? new LinePoint(at.X + shift, at.Y + (slope * shift / 2))
            : null;
    }
}
