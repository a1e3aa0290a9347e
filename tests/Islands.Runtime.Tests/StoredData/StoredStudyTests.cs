using Islands.Runtime.Execution;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Storage;
using Islands.Runtime.Studies;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Tests.StoredData;

public sealed class StoredStudyTests
{
    [Fact]
    public async Task A_half_done_study_of_the_first_release_finishes_with_that_release_s_ensemble()
    {
        using var temp = new TempFolder();
        Fixture.Unpack("ensemble-study", temp["study"]);
        var expected = Fixture.Read<ExpectedStudy>("ensemble-study.json");
        using var folder = RunFolder.OpenToResume(temp["study"]);
        var before = folder.Run.Rows().Values.ToArray();
        Assert.Equal(expected.Rows.Take(expected.Stored), before.Select(RowOf));

        var workload = Workload.OpenCopy(folder.Run.Submission, temp["job"]);
        await using var runner = new LocalRunner(folder.Run, workload, 2, temp["scratch"]);

        Assert.Equal(RunStatus.Finished, (await runner.Completion).Status);
        Assert.Equal(expected.Rows, folder.Run.Rows().Values.Select(RowOf));
        Assert.Equal(before, folder.Run.Rows().Values.Take(before.Length));
    }

    private static ExpectedRow RowOf(byte[] stored)
    {
        var row = StoredRow.Decode(stored);
        return new ExpectedRow(row.Solver, row.Run, row.Seed, row.Evaluations, row.Best, row.Digest);
    }

    private sealed record ExpectedStudy(int Stored, ExpectedRow[] Rows);

    private sealed record ExpectedRow(string Solver, int Run, long Seed, long Evaluations, double? Best, string Digest);
}
