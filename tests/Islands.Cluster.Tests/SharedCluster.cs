namespace Islands.Cluster.Tests;

/// <summary>
/// Three nodes that the tests of one class use in turn. Most of what a new node costs is compiling its code, so only the nodes
/// that a test has killed are started again.
/// </summary>
public sealed class SharedCluster : IDisposable
{
    private TestCluster? _cluster;

    public void Dispose() => Discard();

    internal async Task<TestCluster> Take()
    {
        // If it cannot be made whole, the next test starts afresh.
        try
        {
            _cluster ??= await TestCluster.Start(3);
            await _cluster.Reset();
            return _cluster;
        }
        catch
        {
            Discard();
            throw;
        }
    }

    internal void Discard()
    {
        _cluster?.Dispose();
        _cluster = null;
    }
}
