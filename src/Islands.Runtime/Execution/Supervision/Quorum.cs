namespace Islands.Runtime.Execution.Supervision;

/// <summary>
/// The one definition of a majority. It counts the seeds that a cluster is configured with, whichever members it has at present.
/// </summary>
/// <param name="Seeds">How many seeds there are.</param>
/// <param name="Needed">How many of them it takes to form the cluster.</param>
internal sealed record Quorum(int Seeds, int Needed)
{
    public static readonly Quorum Alone = new(1, 1);

    /// <summary>
    /// The fewest seeds with which a cluster goes on: so many that the rest cannot form another. With an odd number of seeds that
    /// is a majority too. With an even number it is half, and Akka lets only one half survive a partition.
    /// </summary>
    public int ToGoOn => Math.Min(Needed, Seeds - Needed + 1);

    /// <summary>How many seeds must back a coordinator, and hold a record, while that many are members.</summary>
    public int Among(int members) => Math.Clamp(members, ToGoOn, Needed);
}
