using Islands.Problems.Programs;

namespace Islands.Problems.Tests.Programs;

public sealed class ProcessGroupTests : ProgramRig
{
    [Fact]
    public void A_program_leads_its_own_group_and_ignores_no_signal()
    {
        using var worker = Shell(
            "read a; echo $$ $(cut -d' ' -f5 /proc/$$/stat) $(grep SigIgn /proc/self/status | cut -c20-)",
            new() { Objectives = 3 });

        var values = Evaluate(worker, [0], outputs: 3).Values;

        Assert.Equal((values[0], 0), (values[1], values[2]));
    }

    [Theory]
    [InlineData("cat; echo closed > farewell", true)]
    [InlineData("cat; sleep 600", false)]
    public async Task Disposal_lets_a_program_finish_and_then_ends_whatever_is_left(string script, bool finishes)
    {
        using (var worker = Shell("sleep 600 & echo $! > ids; echo $$ >> ids; " + script))
        {
            Evaluate(worker, [1]);
        }

        Assert.Equal(finishes, File.Exists(Folder["farewell"]));
        await Wait.Until(
            () => !File.ReadAllLines(Folder["ids"]).Any(Processes.IsRunning), "the program and its child have ended");
    }

    [Fact]
    public async Task A_crash_is_noticed_although_a_child_holds_the_output_open()
    {
        using var worker = Shell("sleep 600 & echo $! > child; read a; kill -SEGV $$");

        Assert.Contains("signal 11 (segmentation fault)", Evaluate(worker, [1]).Failures[0]);
        await Wait.Until(() => !Processes.IsRunning(File.ReadAllText(Folder["child"])), "the child has ended");
    }

    [Fact]
    public async Task A_program_that_dies_while_idle_costs_no_evaluation()
    {
        using var worker = Shell("read a; echo $$; exit 1");
        var id = $"{Evaluate(worker, [1]).Values[0]}";
        await Wait.Until(() => !Processes.IsRunning(id), "the program has ended");

        Assert.Null(Evaluate(worker, [2]).Failures[0]);
    }

    [Fact]
    public void A_slow_start_does_not_count_against_the_timeout()
    {
        var options = new ProgramOptions { Timeout = TimeSpan.FromSeconds(1) };
        string[] command = ["sh", "-c", "sleep 1.5; cat"];
        using var worker = Start(new(command, Folder.Root, [], Variables, options) { StartUpAllowance = Wait.Limit });

        Assert.Equal([1], Evaluate(worker, [1]).Values);
    }

    [Fact]
    public void A_program_that_never_reads_times_out_all_the_same()
    {
        var moment = TimeSpan.FromMilliseconds(50);
        var options = new ProgramOptions { Timeout = moment };
        using var worker = Start(new(["sleep", "600"], Folder.Root, [], Variables, options) { StartUpAllowance = moment });

        Assert.All(Evaluate(worker, [1, 2]).Failures, failure => Assert.Matches("timed out.*flush", failure));
    }

    [Theory]
    [InlineData(
        """python3  "my model.py" --tag='a "b"' '' C:\x""", new[] { "python3", "my model.py", "--tag=a \"b\"", "", @"C:\x" })]
    [InlineData("sim 'open", null)]
    public void A_command_is_split_at_spaces_outside_quotes(string command, string[]? words) =>
        Assert.Equal(words, CommandWords.Split(command));
}
