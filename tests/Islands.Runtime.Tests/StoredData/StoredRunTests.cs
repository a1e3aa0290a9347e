using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Islands.Core.Migration;
using Islands.Runtime.Execution;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Jobs;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Tests.StoredData;

/// <summary>Runs that the first release stored open whole, and go on as they would have in that release.</summary>
public sealed class StoredRunTests : IDisposable
{
    private static readonly string[] ProgramRuns =
        ["constrained", "defaults", "options", "front", "ensemble", "ensemble-constrained", "free", "killed", "finished"];

    private readonly TempFolder _temp = new();
    private readonly ConcurrentQueue<double[]> _calls = new();

    public static TheoryData<string> Resumable => [.. ProgramRuns];

    public static TheoryData<string> All => [.. ProgramRuns, "library", "run"];

    public void Dispose() => _temp.Dispose();

    [Theory]
    [MemberData(nameof(All))]
    public void A_run_opens_with_its_best_point_its_count_and_its_recorded_evaluations(string name)
    {
        var expected = Unpack(name).Opened;
        using var folder = RunFolder.Open(_temp["run"]);

        var outcome = folder.Run.LastOutcome(JobOf(folder).Spec)!;

        Assert.Equal(expected.Evaluations, outcome.Evaluations);
        expected.AssertBest(outcome.Best?.Value, outcome.Best?.X);
        Assert.Equal(expected.Front, outcome.Front?.Count ?? 0);
        Assert.Equal(expected.Recorded, folder.Run.Evaluations().Count());
        Assert.Equal(expected.RecordedSha256, HashOf(folder.Run.Evaluations()));
    }

    [Theory]
    [MemberData(nameof(Resumable))]
    public async Task A_run_resumes_to_its_budget_and_pays_for_nothing_twice(string name)
    {
        var (opened, resumed) = Unpack(name);
        using var folder = RunFolder.OpenToResume(_temp["run"]);
        var job = WithoutProgram(JobOf(folder));
        long? raised = folder.Run.Summary!.Status == RunStatus.Finished ? resumed.Evaluations : null;

        await using var runner = new LocalRunner(folder.Run, new Workload(job, null), 1, _temp["scratch"], raised);
        var summary = await runner.Completion;

        var outcome = summary.Outcome!;
        Assert.Equal((RunStatus.Finished, resumed.Evaluations), (summary.Status, outcome.Evaluations));
        Assert.False(outcome.Best?.Value > opened.Best?.Value, "The best point became worse.");
        Assert.Equal(opened.RecordedSha256, HashOf(folder.Run.Evaluations().Take(opened.Recorded)));
        if (job.Spec.Solver.Migration.Mode == MigrationMode.Free)
        {
            // A free run does not repeat itself, so only the points that it asks for can be checked.
            var paid = folder.Run.Evaluations().Take(opened.Recorded).Select(entry => string.Join(' ', entry.Evaluation.X));
            Assert.Empty(paid.Intersect(_calls.Select(x => string.Join(' ', x))));
            return;
        }

        Assert.Equal(resumed.Calls, _calls.Count);
        if (job.Record == RecordMode.All)
        {
            Assert.Equal(resumed.Evaluations, folder.Run.Evaluations().Count());
        }

        Assert.Equal(resumed.Digest, outcome.Digest);
        resumed.AssertBest(outcome.Best?.Value, outcome.Best?.X);
    }

    [Fact]
    public void A_program_with_its_own_algorithms_resumes_its_folder()
    {
        var (opened, resumed) = Unpack("library");
        var calls = 0L;

        var result = FixtureCode.Minimize(_temp["run"], () => calls++, TestContext.Current.CancellationToken);

        Assert.Equal((resumed.Evaluations, resumed.Calls, resumed.Digest), (result.Evaluations, calls, result.Digest));
        resumed.AssertBest(result.Best.Value, result.Best.X);
        using var folder = RunFolder.Open(_temp["run"]);
        Assert.Equal(opened.RecordedSha256, HashOf(folder.Run.Evaluations().Take(opened.Recorded)));
    }

    private static string HashOf(IEnumerable<RecordedEvaluation> evaluations)
    {
        var numbers = evaluations.SelectMany(entry => entry.Evaluation.X.Concat(entry.Evaluation.Outputs))
            .Where(number => !double.IsNaN(number)).ToArray();
        return Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(numbers.AsSpan())));
    }

    private ExpectedRun Unpack(string name)
    {
        Fixture.Unpack(name, _temp["run"]);
        return Fixture.Read<ExpectedRun>($"{name}.json");
    }

    private Job JobOf(RunFolder folder) => Workload.OpenCopy(folder.Run.Submission, _temp["job"]).Job!;

    /// <summary>The same function in this process, where its calls can be counted.</summary>
    private Job WithoutProgram(Job job)
    {
        var problem = job.Spec.Problem;
        var function = ObjectiveFunction.From(x =>
        {
            _calls.Enqueue([.. x]);
            return FixtureCode.Model(x, problem.Objectives, problem.Constraints);
        });

        // With 'record: none', islands would soon evaluate so quick a function in place, without asking the journal.
        var record = job.Record == RecordMode.None ? RecordMode.Auto : job.Record;
        return job with { Objective = function.Objective, Record = record };
    }

    private sealed record ExpectedRun(ExpectedState Opened, ExpectedState Resumed);
}
