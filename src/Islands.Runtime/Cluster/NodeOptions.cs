namespace Islands.Runtime.Cluster;

internal sealed record NodeOptions(
    Endpoint Listen,
    Endpoint Advertised,
    IReadOnlyList<Endpoint> Seeds,
    string DataFolder,
    int Workers,
    Certificates Certificates,
    ClusterSettings Settings)
{
    /// <summary>Where the node finds its own listener.</summary>
    public Endpoint OwnDoor => Listen.IsWildcard ? Listen with { Host = Listen.Host == "::" ? "::1" : "127.0.0.1" } : Listen;
}
