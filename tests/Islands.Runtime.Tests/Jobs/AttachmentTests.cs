using Islands.Runtime.Jobs;

namespace Islands.Runtime.Tests.Jobs;

public sealed class AttachmentTests : JobFiles
{
    private const string Program =
        "problem:\n  dimension: 1\n  bounds: [0, 1]\n  command: ./sim.sh --table=table.txt absent.txt\n";

    [Fact]
    [StartsProcesses]
    public void Listed_files_and_those_that_the_command_names_travel_with_the_job()
    {
        string[] wanted = ["a.dat", "deep/er/c.cfg", "mesh/inner/wing.msh", "table.txt"];
        Array.ForEach(
            [.. wanted, "other.txt", "mesh/.hidden", "mesh/__pycache__/m.pyc", "mesh/old/run.db"],
            file => Folder.Write(file, "7\n"));
        Folder.Write("sim.sh", "#!/bin/sh\nwhile read x; do cat mesh/inner/wing.msh; done\n");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(Folder["sim.sh"], UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }

        Directory.CreateSymbolicLink(Folder["mesh/loop"], Folder.Root);
        var submission = Read(Program + "  files: ['*.dat', mesh/, '**/*.cfg']").Submission;
        using var node = new TempFolder();
        submission.Unpack(node.Root);

        Assert.Equal(wanted.Append("sim.sh").Order(), submission.Files.Select(file => file.Path));
        Assert.Equal([7], Evaluate(JobReader.Open(submission, node.Root), 0.5));
    }

    [Theory]
    [InlineData("../secret", "outside the job's folder")]
    [InlineData("tabel.txt", "Did you mean 'table.txt'?")]
    [InlineData("'*.none'", "No file matches")]
    public void A_listed_file_must_be_in_the_jobs_folder(string file, string cause)
    {
        Folder.Write("table.txt", "");

        Assert.Contains(cause, Assert.Single(FaultsOf(Program + $"  files: [{file}]")));
    }

    [Theory]
    [InlineData("../escaped")]
    [InlineData("a/../../escaped")]
    [InlineData("..\\escaped")]
    [InlineData("link/escaped")]
    [InlineData("ROOT/escaped")]
    [InlineData("")]
    public void Unpacking_never_writes_outside_the_folder(string path)
    {
        Directory.CreateDirectory(Folder["node"]);
        Directory.CreateSymbolicLink(Folder["node/link"], Folder.Root);
        var submission = new Submission(
            SubmissionKind.Job, "{}", "/", [new("fine", [1], false), new(path.Replace("ROOT", Folder.Root), [1], false)]);

        Assert.Throws<InputException>(() => submission.Unpack(Folder["node"]));
        Assert.False(File.Exists(Folder["escaped"]) || File.Exists(Folder["node/fine"]));
    }

    [Fact]
    public void Unpacking_replaces_a_link_and_leaves_its_target()
    {
        Directory.CreateDirectory(Folder["node"]);
        File.CreateSymbolicLink(Folder["node/data"], Folder.Write("precious", "kept"));

        new Submission(SubmissionKind.Job, "{}", "/", [new("data", "new"u8.ToArray(), false)]).Unpack(Folder["node"]);

        Assert.Equal(("kept", "new"), (File.ReadAllText(Folder["precious"]), File.ReadAllText(Folder["node/data"])));
    }

    [Fact]
    public void A_builtins_data_files_travel_from_wherever_they_lay()
    {
        var rotation = Enumerable.Range(0, 10).Select(i => string.Join(' ', Enumerable.Range(0, 10).Select(j => i == j ? 1 : 0)));
        Job job;
        using (var data = new TempFolder())
        {
            data.Write("M_1_D10.txt", string.Join('\n', rotation));
            data.Write("shift_data_1.txt", string.Join(' ', Enumerable.Repeat(3, 100)));
            job = Read($"problem: {{ builtin: cec2015, function: 1, dimension: 10, data: {data.Root} }}");
        }

        Assert.Equal([101], Evaluate(JobReader.Open(job.Submission, Folder["elsewhere"]), [4, .. Enumerable.Repeat(3.0, 9)]));
    }
}
