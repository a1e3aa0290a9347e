using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Storage;

namespace Islands.Cluster.Tests;

/// <summary>Each node has a small file system of its own, which is filled or frozen.</summary>
public sealed class DiskTests
{
    [Fact]
    public async Task Full_and_stalled_disks_are_named_and_lose_nothing()
    {
        Commands.Require("fsfreeze");
        using var settings = new TempFolder();
        using var cluster = TestCluster.Prepare(3, "--config", settings.Write("quick.conf", "islands.disk-timeout = 3s"));
        try
        {
            foreach (var seed in cluster.Seeds)
            {
                var disk = cluster.DataOf(seed);
                Commands.Do($"mkdir {disk} && truncate -s 32M {disk}.img && mkfs.ext4 -q -m 0 {disk}.img");
                Commands.Do($"mount -o loop {disk}.img {disk}");
                cluster.StartNode(seed);
            }

            await cluster.WaitForNodes(3);
            var job = new HeldJob(cluster.Folder);
            var id = await cluster.Submit(job.Write());
            var coordinator = await cluster.Coordinator();
            string[] others = [.. cluster.Seeds.Except([coordinator])];
            await job.WaitForCalls(6);

            await AssertRunWaitsWhileFull(cluster, job, id, others);
            await AssertCheckpointsOutlastStall(cluster, id, coordinator, others[0]);

            Commands.Do($"fsfreeze --freeze {cluster.DataOf(coordinator)}");
            await Wait.Until(() => others.Any(other => cluster[other].Error.Contains("goes on.")), "another seed takes over");
            Assert.Contains("makes way for another coordinator", cluster[coordinator].Error);
            job.Release();
            await HeldJob.AssertSameAsQuiet(await cluster.Attach(id));
        }
        finally
        {
            foreach (var disk in cluster.Seeds.Select(cluster.DataOf))
            {
                Commands.Succeeds($"mountpoint {disk} && {{ fsfreeze --unfreeze {disk}; umount --lazy {disk}; }}");
            }
        }
    }

    private static async Task AssertRunWaitsWhileFull(TestCluster cluster, HeldJob job, string id, string[] others)
    {
        // A write-ahead log that has room left would take a while to notice, so a large record comes after the ballast.
        foreach (var disk in others.Select(cluster.DataOf))
        {
            Commands.Succeeds($"dd if=/dev/zero of={disk}/ballast bs=4k conv=fsync");
        }

        var large = new RecordIds(0).Next(RecordKind.Journal, 0, new byte[2 << 20]);
        var refusal = Assert.IsType<Refusal>(await cluster.Client.AskAsync(new PutRecords("large", [large])));
        var calls = job.Calls;
        var cancel = await cluster.Run("cancel", id);
        var status = await cluster.Run("status");

        Assert.All(others, other => Assert.Contains($"Node {other} cannot store results", refusal.Reason));
        Assert.Equal(1, cancel.ExitCode);
        Assert.Contains("the disk is full", cancel.Error);
        Assert.Contains("all runs wait", status.Output);
        Assert.InRange(job.Calls, calls, calls + 3);
        await cluster.WaitFor(id, run => run.Events.Any(news => news.Text.Contains("all runs wait")), "the run tells of it");

        Array.ForEach(others, other => File.Delete(Path.Combine(cluster.DataOf(other), "ballast")));
        await job.WaitForCalls(6);
        await cluster.WaitFor(id, run => run.Copies == 3, "all nodes have caught up");
    }

    private static async Task AssertCheckpointsOutlastStall(TestCluster cluster, string id, string coordinator, string other)
    {
        using var store = RecordStore.Open(Path.Combine(cluster.DataOf(coordinator), "node.db"), mayWrite: false);
        long Checkpoint() => store.Newest(id, RecordKind.Snapshot).FirstOrDefault()?.Id ?? 0;

        Commands.Do($"fsfreeze --freeze {cluster.DataOf(other)}");
        var warning = $"Node {other} cannot store results: Its disk does not answer.";
        var told = await cluster.WaitFor(id, run => run.Events.Any(news => news.Text == warning), "the stall is named");
        var before = Checkpoint();
        await Wait.Until(() => Checkpoint() > before, "a checkpoint is stored");
        Commands.Do($"fsfreeze --unfreeze {cluster.DataOf(other)}");

        Assert.Equal(2, told.Copies);
        await cluster.WaitFor(id, run => run.Copies == 3, "it has caught up");
    }
}
