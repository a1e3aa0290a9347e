namespace Islands.Cluster.Tests;

/// <summary>
/// Each test finds three nodes up, with empty logs and an empty folder. It may kill one node, and must let its runs end.
/// </summary>
public abstract class OnSharedCluster(SharedCluster shared) : IClassFixture<SharedCluster>, IAsyncLifetime
{
    private protected TestCluster Cluster { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Cluster = await shared.Take();

    public ValueTask DisposeAsync()
    {
        // A failed test may leave a run going or a node paused. Discarding the cluster also prints its logs.
        if (TestContext.Current.TestState?.Result != TestResult.Passed)
        {
            shared.Discard();
        }

        GC.SuppressFinalize(this);
        return ValueTask.CompletedTask;
    }
}
