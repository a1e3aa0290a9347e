namespace Islands.Core.Numerics;

internal static class BoxContraction
{
    /// <summary>Moves a point of the box to that share of its distance from the centre.</summary>
    public static void Contract(this Box box, Span<double> point, double share)
    {
        for (var j = 0; j < box.Dimension; j++)
        {
            point[j] += (1 - share) * (box.Lower[j] + (box.Width[j] / 2) - point[j]);
        }
    }
}
