using CsCheck;
using Islands.Core.Evolution;
using Islands.Core.Objectives;
using Islands.Core.Planning;
using Islands.Core.State;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Jobs;
using Islands.Runtime.Storage;
using Microsoft.Data.Sqlite;
using Record = Islands.Runtime.Storage.Record;

namespace Islands.Runtime.Tests.Storage;

public sealed class StoreTests : IDisposable
{
    private static readonly Gen<HashSet<int>> SomeIds = Gen.Int[1, 40].HashSet[0, 20];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Two_snapshots_are_kept_with_the_journal_that_the_older_needs()
    {
        using var store = RecordStore.Open(_folder["run.db"]);
        var ids = new RecordIds(0);

        foreach (var epoch in new[] { 10, 20, 30 })
        {
            store.Put(
                "run",
                [
                    ids.Next(RecordKind.Journal, epoch, [1]),
                    ids.Next(RecordKind.Evaluations, epoch, [2]),
                    ids.Next(RecordKind.Snapshot, epoch, [3]),
                ]);
        }

        Assert.Equal([30, 20], store.Newest("run", RecordKind.Snapshot).Select(record => record.Position));
        Assert.Equal([20, 30], store.All("run", RecordKind.Journal).Select(record => record.Position));
        Assert.Equal(3, store.All("run", RecordKind.Evaluations).Count());
    }

    [Fact]
    public Task Copying_a_run_gives_the_union_of_both_stores() => Gen.Select(SomeIds, SomeIds).SampleAsync(
        async (here, there) =>
        {
            using RecordStore source = Holding(here), target = Holding(there);

            await Transfer.CopyAsync("run", Transfer.With(source), Transfer.With(target));

            Assert.Equal(here.Union(there).Order(), target.All("run", RecordKind.StudyRow).Select(record => (int)record.Id));
        },
        seed: "0N0XIzNsQ0O2",
        threads: 1);

    [Theory]
    [InlineData("CREATE TABLE other (x)", "some other program")]
    [InlineData("PRAGMA user_version = 99", "newer release")]
    public void Foreign_or_newer_database_is_refused_and_left_alone(string sql, string message)
    {
        using (var connection = new SqliteConnection($"Data Source={_folder["run.db"]};Pooling=False"))
        {
            connection.Open();
            using var command = new SqliteCommand(sql, connection);
            command.ExecuteNonQuery();
        }

        var before = File.ReadAllBytes(_folder["run.db"]);

        Assert.Contains(
            message, Assert.Throws<InputException>(() => RunFolder.Open(_folder.Root)).Message, StringComparison.Ordinal);
        Assert.Equal(before, File.ReadAllBytes(_folder["run.db"]));
    }

    [Fact]
    public void Reader_leaves_a_database_that_is_just_being_made_to_its_maker()
    {
        _folder.Write("run.db", "");

        Assert.Throws<InputException>(() => RunFolder.Open(_folder.Root));
        Assert.Equal(0, new FileInfo(_folder["run.db"]).Length);
    }

    [Fact]
    public void Any_damage_to_a_checkpoint_fails_its_hash_and_at_worst_its_reader()
    {
        var job = JobReader.Read(
            _folder.Write(
                "job.yaml", "problem: { builtin: sphere, dimension: 2 }\nislands: [shade, pso, lnr, didc, cmaes, bfgs]\nseed: 1"),
            [],
            null);
        var planner = new Planner(job.Spec);
        var islands = planner.Outstanding.Take(job.Spec.IslandCount).Select(grant =>
        {
            var island = new Island(job.Spec, grant.Island);
            island.Begin(grant with { Quota = 333 }, []);
            island.Evolve(((CheapObjective)job.Objective).CreateEvaluator(), default);
            island.End();
            return StateCodec.Save(island.Persist);
        });
        var whole = Record.Of(RecordKind.Snapshot, 1, 1, new Snapshot(StateCodec.Save(planner.Persist), [.. islands]).ToBytes());
        var random = new Random(1);

        for (var trial = 0; trial < 1500; trial++)
        {
            var at = random.Next(whole.Body.Length);
            var body = trial % 3 == 0
                ? whole.Body[..at]
                : [.. whole.Body[..at], (byte)(whole.Body[at] ^ (1 << random.Next(8))), .. whole.Body[(at + 1)..]];

            var fault = Xunit.Record.Exception(() =>
            {
                var snapshot = Snapshot.Read(body);
                snapshot.RestorePlanner(job.Spec);
                snapshot.RestoreIslands(job.Spec);
            });

            Assert.False((whole with { Body = body }).IsIntact);
            Assert.True(
                fault is InvalidDataException or InputException || (fault is null && trial % 3 != 0), $"Trial {trial}: {fault}");
        }
    }

    private static RecordStore Holding(IEnumerable<int> ids)
    {
        var store = RecordStore.InMemory();
        store.Put("run", [.. ids.Select(id => Record.Of(RecordKind.StudyRow, id, id, [1]))]);
        return store;
    }
}
