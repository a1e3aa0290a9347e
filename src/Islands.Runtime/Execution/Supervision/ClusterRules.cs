namespace Islands.Runtime.Execution.Supervision;

/// <summary>What a coordinator needs to know of its cluster.</summary>
/// <param name="Quorum">The majority.</param>
/// <param name="Lease">How long a seed's backing lasts.</param>
/// <param name="DiskTimeout">How long a node may take to store a record.</param>
/// <param name="Resign">Ends this node's membership, so that another seed takes over. It is told why.</param>
internal sealed record ClusterRules(Quorum Quorum, TimeSpan Lease, TimeSpan DiskTimeout, Action<string> Resign)
{
    /// <summary>Whether the cluster has just formed, so that more seeds may be about to join.</summary>
    public bool IsFounding { get; init; }
}
