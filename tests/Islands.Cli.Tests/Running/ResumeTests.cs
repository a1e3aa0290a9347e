using System.Diagnostics;
using System.Text.Json.Nodes;
using Islands.Core.Planning;
using Islands.Core.State;
using Islands.Runtime;
using Islands.Runtime.Jobs;
using Islands.Runtime.Storage;
using Microsoft.Data.Sqlite;

namespace Islands.Cli.Tests.Running;

[StartsProcesses]
public sealed class ResumeTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Run_survives_kills_at_seeded_random_moments()
    {
        var job = Trials.Cheap.Replace("200ms", "20ms", StringComparison.Ordinal);
        var random = new Random(1);
        string[] command = ["run", Trials.Write(_folder, job), "--out", "out"];
        for (var kill = 1; kill <= 4; kill++)
        {
            using var run = ToolProcess.Start(_folder.Root, command);
            var moment = Stored() + random.Next(1, 500_000);
            await run.Until(() => Stored() >= moment, "the moment comes");
            run.Kill();
            command = ["resume", "out"];
        }

        Assert.InRange(Stored(), 1, Trials.CheapBudget - 1);
        var result = await Resume();

        await Trials.AssertSameAsQuiet(job, result);
        Assert.Equal(4, Trials.Recoveries(result));
    }

    [Fact]
    public async Task Kill_repeats_only_the_evaluations_in_flight()
    {
        using var run = Start(Trials.Slow, "--workers", "2");
        await run.Until(() => Trials.Calls(_folder) > 500, "the run is under way");

        run.Kill();

        await Trials.AssertSameAsQuiet(Trials.Slow, await Resume());
        Assert.InRange(Trials.Calls(_folder), Trials.SlowBudget, Trials.SlowBudget + 2);
    }

    [Theory]
    [InlineData("INT", 130, Trials.Slow)]
    [InlineData("TERM", 143, Trials.Cheap)]
    public async Task Signal_saves_and_prints_the_best_point_and_the_way_to_resume(string signal, int status, string job)
    {
        using var run = Start(job);
        await run.Until(() => Trials.Calls(_folder) > 100 || Stored() > 10_000, "the run is under way");

        run.Signal(signal);
        await run.Exit();

        Assert.Equal(status, run.ExitCode);
        Assert.Contains("Best value", run.Output, StringComparison.Ordinal);
        Assert.Contains("islands resume out", run.Error, StringComparison.Ordinal);
        Assert.Equal("interrupted", (string?)JsonNode.Parse(File.ReadAllText(_folder["out/result.json"]))!["status"]);
        var result = await Resume();
        await Trials.AssertSameAsQuiet(job, result);
        Assert.Equal(0, Trials.Recoveries(result));
    }

    [Fact]
    public async Task Second_signal_exits_while_the_first_is_still_saving()
    {
        using var run = Start(Trials.Cheap);
        await run.Until(() => Stored() > 0, "the run is under way");
        using var blocker = Database("BEGIN IMMEDIATE");

        run.Signal("TERM");
        run.Signal("INT");

        Assert.Contains((await run.Exit()).ExitCode, new[] { 130, 143 });
        Assert.Empty(run.Output);
    }

    [Fact]
    public async Task Damaged_newest_checkpoint_gives_way_to_the_one_before_with_a_warning()
    {
        using var run = Start(Trials.Cheap);
        await run.Until(() => Stored() > 0, "a checkpoint is stored");
        run.Signal("TERM");
        await run.Exit();
        Database(
            "UPDATE records SET body = zeroblob(length(body)) "
            + "WHERE kind = 3 AND id = (SELECT max(id) FROM records WHERE kind = 3)")
            .Dispose();

        var resumed = await ToolProcess.Run(_folder.Root, "resume", "out", "--json");

        Assert.Contains("damaged; going on from the one before", resumed.Error, StringComparison.Ordinal);
        await Trials.AssertSameAsQuiet(Trials.Cheap, resumed.Json);
    }

    [Fact]
    public async Task Checkpoint_that_passes_its_hash_but_does_not_restore_fails_the_run_with_the_cause()
    {
        var job = JobReader.Read(Trials.Write(_folder, Trials.Cheap));
        var planner = StateCodec.Save(new Planner(job.Spec).Persist);
        var snapshot = new Snapshot(planner, [.. job.Spec.Solver.Islands.Select(_ => new byte[3])]);
        using (var folder = RunFolder.Create(_folder["out"], job.Submission))
        {
            folder.Run.Store.Put(folder.Run.Id, [new RecordIds(0).Next(RecordKind.Snapshot, 0, snapshot.ToBytes())]);
        }

        var resumed = await ToolProcess.Run(_folder.Root, "resume", "out");

        Assert.Equal(1, resumed.ExitCode);
        Assert.Contains("error: The saved state is damaged", resumed.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("reproducible")]
    [InlineData("free")]
    public async Task Finished_run_goes_on_to_a_larger_budget_only(string mode)
    {
        var job = _folder.Write(
            "job.yaml",
            $"problem: {{ builtin: rosenbrock, dimension: 8 }}\nislands: [de, pso]\n"
            + $"migration: {{ mode: {mode} }}\nstop: {{ evaluations: 1001 }}\nseed: 1");
        var first = (await ToolProcess.Run(_folder.Root, "run", job, "--out", "out", "--json")).Json;

        var again = await Resume();
        var smaller = await ToolProcess.Run(_folder.Root, "resume", "out", "--evaluations", "500");
        var larger = await Resume("--evaluations", "2e4");

        Assert.True(JsonNode.DeepEquals(first, again));
        Assert.Equal(2, smaller.ExitCode);
        Assert.Equal(20_000, (long)larger["evaluations"]!);
        Assert.True((double)larger["best"]!["value"]! < (double)first["best"]!["value"]!);
    }

    [Theory]
    [InlineData("print('7\\n100')")]
    [InlineData("print('nan')")]
    public async Task Run_on_values_that_cannot_be_trusted_has_no_best_and_is_not_resumed(string answer)
    {
        _folder.Write("wrong.py", $"import sys\nfor line in sys.stdin:\n    {answer}");
        var job = _folder.Write("job.yaml", "problem: { command: python3 wrong.py, dimension: 2, bounds: [0, 1] }");

        var run = await ToolProcess.Run(_folder.Root, "run", job, "--out", "out", "--json");
        var resumed = await ToolProcess.Run(_folder.Root, "resume", "out");

        Assert.Equal(1, run.ExitCode);
        Assert.Null(JsonNode.Parse(run.Output)!["best"]);
        Assert.Equal(2, resumed.ExitCode);
        Assert.Contains("start a new run", resumed.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Folder_in_use_cannot_be_resumed_twice()
    {
        using var run = Start(Trials.Slow.Replace("1500", "1e9", StringComparison.Ordinal));
        await run.Until(() => Trials.Calls(_folder) > 0, "the run is under way");

        var second = await ToolProcess.Run(_folder.Root, "resume", "out");

        Assert.Equal(2, second.ExitCode);
        Assert.Contains("in use", second.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Full_disk_is_named_and_leaves_the_stored_run_whole()
    {
        Directory.CreateDirectory(_folder["out"]);
        Assert.SkipUnless(
            Shell("mount -t tmpfs -o size=64m tmpfs out"), "A small file system cannot be mounted here; that takes root.");
        try
        {
            using var run = Start(Trials.Slow);
            await run.Until(() => Trials.Calls(_folder) > 20, "the run is under way");
            Shell("cat /dev/zero > out/ballast");
            await run.Exit();
            File.Delete(_folder["out/ballast"]);

            Assert.Equal(1, run.ExitCode);
            Assert.Contains("the disk is full", run.Error, StringComparison.Ordinal);
            await Trials.AssertSameAsQuiet(Trials.Slow, await Resume());
        }
        finally
        {
            Shell("umount out");
        }
    }

    private ToolProcess Start(string job, params string[] words) =>
        ToolProcess.Start(_folder.Root, ["run", Trials.Write(_folder, job), "--out", "out", .. words]);

    private async Task<JsonNode> Resume(params string[] words) =>
        (await ToolProcess.Run(_folder.Root, ["resume", "out", "--json", .. words])).Json;

    private long Stored()
    {
        try
        {
            using var folder = RunFolder.Open(_folder["out"]);
            return folder.Run.Summary?.Outcome?.Evaluations ?? 0;
        }
        catch (InputException)
        {
            return 0;
        }
    }

    private SqliteConnection Database(string sql)
    {
        var connection = new SqliteConnection($"Data Source={_folder["out/run.db"]};Pooling=False");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        command.ExecuteNonQuery();
        return connection;
    }

    private bool Shell(string line)
    {
        using var shell =
            Process.Start(new ProcessStartInfo("/bin/sh", ["-c", $"{line} 2>/dev/null"]) { WorkingDirectory = _folder.Root })!;
        shell.WaitForExit();
        return shell.ExitCode == 0;
    }
}
