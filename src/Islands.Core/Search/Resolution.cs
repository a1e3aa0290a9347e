namespace Islands.Core.Search;

internal static class Resolution
{
    /// <summary>
    /// The shortest step worth taking from a coordinate: a few units in its last place. Near zero, where doubles go on for
    /// another 300 digits, it is a tiny share of the box's width instead.
    /// </summary>
    public static double At(double coordinate, double width) => (1e-15 * Math.Abs(coordinate)) + (1e-20 * width);
}
