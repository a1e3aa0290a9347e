namespace Islands.Core.Contracts;

/// <summary>
/// The job's <c>parallel</c>: how many workers the search is to keep busy. The default is that it was left out.
/// </summary>
/// <param name="Workers">The number given, or 0.</param>
/// <param name="IsAuto">The search follows the workers that there are, and takes results as they arrive.</param>
internal readonly record struct Parallelism(int Workers, bool IsAuto = false)
{
    public const int MostWorkers = 10_000;

    public static Parallelism Auto => new(0, IsAuto: true);

    public bool IsGiven => Workers > 0 || IsAuto;

    /// <summary>
    /// The points of an epoch. A batch takes as long as its slowest point, which is about twice the mean, so the workers stay
    /// busy if twice as many points are handed out.
    /// </summary>
    public int Window => 2 * Workers;
}
