using Islands.Core.Objectives;
using Islands.Problems.Programs;

namespace Islands.Problems.Tests.Programs;

public sealed class LinuxProtocolTests : ProtocolTests;

public sealed class PortableProtocolTests : ProtocolTests
{
    private protected override ILauncher CreateLauncher() => new PortableLauncher();
}

/// <summary>What holds with either way of starting programs.</summary>
public abstract class ProtocolTests : ProgramRig
{
    private static readonly ProgramOptions Arguments = new() { Protocol = Protocol.Arguments };

    [Fact]
    public void A_chunk_far_larger_than_the_pipes_comes_back_exactly_and_in_order()
    {
        Variables = [.. Enumerable.Repeat(Variables[0], 10)];
        double[] numbers = [.. Enumerable.Range(1, 200_000).Select(i => Math.ScaleB(1.0 / i, (i % 200) - 100))];
        using var worker = Shell("tee /dev/stderr", new() { Objectives = 10 });

        var (values, failures) = Evaluate(worker, numbers, outputs: 10);

        Assert.Equal(numbers, values);
        Assert.All(failures, Assert.Null);
    }

    [Fact]
    public void A_crash_costs_its_own_point_and_no_point_is_evaluated_twice()
    {
        using var worker =
            Shell("while read a; do echo $a >> calls; case $a in *7) echo no mesh for $a >&2; exit 3;; esac; echo $a; done");
        double[] points = [.. Enumerable.Range(0, 60).Select(i => (double)i), 67, 77];

        var (values, failures) = Evaluate(worker, points);

        Assert.Equal(points.Select(a => a % 10 == 7 ? double.NaN : a), values);
        Assert.Equal(points.Select(a => a % 10 == 7), failures.Select(failure => failure is not null));
        Assert.Matches("(?s)status 3.*no mesh for 17", failures[17]);
        Assert.Equal(points.Select(a => $"{a}"), File.ReadAllLines(Folder["calls"]));
    }

    [Fact]
    public async Task A_timeout_costs_one_evaluation_and_ends_the_programs_children()
    {
        using var worker = Shell(
            "while read a; do [ $a = 2 ] && { sleep 600 & echo $! > child; setsid sleep 600 & echo $! >> child; wait; }; "
                + "echo $a; done",
            new() { Timeout = TimeSpan.FromSeconds(2) });

        var (values, failures) = Evaluate(worker, [1, 2, 3]);

        Assert.Equal([1, double.NaN, 3], values);
        Assert.Contains("timed out after 2s", failures[1]);
        await Wait.Until(() => !File.ReadAllLines(Folder["child"]).Any(Processes.IsRunning), "the children have ended");
    }

    [Theory]
    [InlineData("Solver v2.1", "standard error")]
    [InlineData("1 2", "'objectives'")]
    [InlineData("0,5", "decimal point")]
    [InlineData("", "standard error")]
    public void A_line_that_is_no_answer_is_quoted_and_does_not_shift_the_later_answers(string line, string advice)
    {
        using var worker = Shell($"while read a; do [ $a = 2 ] && echo '{line}'; echo $a; done");

        var (values, failures) = Evaluate(worker, [1, 2, 3, 2]);

        Assert.Equal([1, double.NaN, 3, double.NaN], values);
        Assert.Contains($"printed '{line}' where 1 number was expected", failures[1]);
        Assert.Contains(advice, Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("echo Solver v2.1; echo; echo pid $$; while read a; do echo $a; done")]
    [InlineData("read a; echo Solver v2.1; echo $a; while read a; do echo $a; done; exit 1")]
    public void A_banner_before_the_first_answer_is_passed_over_with_a_note(string script)
    {
        using var worker = Shell($"echo >> starts; {script}");

        var (values, failures) = Evaluate(worker, [1, 2, 3, 4]);

        Assert.Equal([1, 2, 3, 4], values);
        Assert.All(failures, Assert.Null);
        Assert.Contains("'Solver v2.1' before its first answer", Assert.Single(Warnings));
        Assert.InRange(File.ReadAllLines(Folder["starts"]).Length, 1, 2);
    }

    [Fact]
    public void Words_in_place_of_the_first_answer_fail_that_point_and_nobody_waits_for_ever()
    {
        using var worker = Shell("while read a; do [ $a = 1 ] && echo diverged || echo $a; done");

        var (values, failures) = Evaluate(worker, [1, 1, 2]);

        Assert.Equal([double.NaN, double.NaN, 2], values);
        Assert.Contains("printed 'diverged' where 1 number was expected", failures[0]);
    }

    [Theory]
    [InlineData("lines", "import no_such_module", "No module named 'no_such_module'")]
    [InlineData("arguments", "print(", "SyntaxError")]
    [InlineData("files", "import no_such_module", "No module named 'no_such_module'")]
    public void A_program_that_cannot_be_loaded_ends_the_run_after_three_tries(string protocol, string code, string cause)
    {
        using var worker = Shell(
            $"echo >> {Folder["starts"]}; python3 -c '{code}'",
            new() { Protocol = Enum.Parse<Protocol>(protocol, ignoreCase: true) });

        Assert.Contains(cause, Assert.Throws<ObjectiveException>(() => Evaluate(worker, [1, 2, 3, 4, 5])).Message);
        Assert.Equal(3, File.ReadAllLines(Folder["starts"]).Length);
    }

    [Fact]
    public void A_program_that_fails_at_its_first_points_has_still_started()
    {
        using var worker = Shell("while read a; do [ $a -lt 9 ] && { echo no mesh >&2; exit 1; }; echo $a; done");

        Assert.Equal([.. Enumerable.Repeat(double.NaN, 8), 9], Evaluate(worker, [1, 2, 3, 4, 5, 6, 7, 8, 9]).Values);
    }

    [Fact]
    public void A_second_line_for_one_point_ends_the_run()
    {
        using var worker = Shell("""while read a; do printf '%s\n42\n' $a; done""");

        Assert.Contains("printed '42' after", Assert.Throws<ObjectiveException>(() => Evaluate(worker, [1, 2])).Message);
    }

    [Fact]
    public void A_line_without_end_is_cut_off_at_the_limit()
    {
        using var worker = Shell("yes 1 | tr -d '\\n'");

        Assert.Contains("limit of 1 MB", Evaluate(worker, [1]).Failures[0]);
    }

    [Fact]
    public void Answers_may_be_spelt_as_c_fortran_and_windows_spell_them()
    {
        using var worker = Shell(
            """
            read a; printf '\357\273\277 1.5D+02\t-INF +Infinity 2.0-100\r\n'
            read a; echo -NaN
            read a; printf '1 nan(ind) .5 3.'
            """,
            new() { Objectives = 2, Constraints = 1, Equalities = 1 });

        var (values, failures) = Evaluate(worker, [1, 2, 3], outputs: 4);

        Assert.Equal([150, double.NegativeInfinity, double.PositiveInfinity, 2e-100], values[..4]);
        Assert.Equal([.. Enumerable.Repeat(double.NaN, 4), 1, double.NaN, 0.5, 3], values[4..]);
        Assert.Equal([null, "The program answered '-NaN'.", "The program answered '1 nan(ind) .5 3.'."], failures);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_program_that_ends_in_good_order_after_each_answer_loses_no_point()
    {
        using var worker = Shell("read a; echo $a");

        Assert.Equal([1, 2, 3, 4], [.. Evaluate(worker, [1, 2, 3]).Values, .. Evaluate(worker, [4]).Values]);
    }

    [Fact]
    public async Task A_silent_program_gets_a_warning_about_flushing_and_cancelling_ends_it()
    {
        var silent = new ProgramObjective(
            ["sh", "-c", "echo $$ > id; while read a; do :; done"], Folder.Root, [], Variables, new())
        {
            CreateLauncher = CreateLauncher,
            Patience = TimeSpan.FromMilliseconds(50),
        };
        using var worker = Start(silent);
        using var stop = new CancellationTokenSource();

        var evaluation = Task.Run(() => Evaluate(worker, [1], stop: stop));
        await Wait.Until(
            () => Warnings.Count > 0 && new FileInfo(Folder["id"]) is { Exists: true, Length: > 0 }, "the warning has come");
        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => evaluation);
        Assert.Contains("flush", Assert.Single(Warnings));
        Assert.False(Processes.IsRunning(File.ReadAllText(Folder["id"])));
    }

    [Fact]
    public void Python_needs_no_flush_and_reads_integers_as_integers()
    {
        Variables = [new("a", 0, 1), new("k", -1e18, 1e18, IsInteger: true)];
        using var worker = Start(Objective(["python3", "-c", "import sys\nfor line in sys.stdin: print(int(line.split()[1]))"]));

        Assert.Equal([3, -1e17], Evaluate(worker, [0.5, 3, 0.5, -1e17]).Values);
    }

    [Fact]
    public void Arguments_fill_the_named_words_or_else_are_appended()
    {
        Variables = [new("wire", 0, 1), new("coils", 0, 9, IsInteger: true)];
        const string Script = """echo "$@" >> calls; echo meshing; echo 7; echo""";
        using var named = Shell(Script, Arguments, "--n={coils}", "{wire}x{wire}", "{other}");
        using var unnamed = Shell(Script, Arguments, "{other}");

        Assert.Equal([7, 7], [.. Evaluate(named, [0.25, 3]).Values, .. Evaluate(unnamed, [0.25, 3]).Values]);
        Assert.Equal(["--n=3 0.25x0.25 {other}", "{other} 0.25 3"], File.ReadAllLines(Folder["calls"]));
    }

    [Fact]
    public void With_arguments_each_kind_of_failure_costs_one_point()
    {
        using var worker = Shell(
            "case $1 in 1) echo 5; echo diverged >&2; exit 2;; 2) ;; 3) echo done;; 4) sleep 600;; *) cat; printf $1;; esac",
            Arguments with { Timeout = TimeSpan.FromSeconds(2) });

        var (values, failures) = Evaluate(worker, [1, 2, 3, 4, 5]);

        Assert.Equal([.. Enumerable.Repeat(double.NaN, 4), 5], values);
        Assert.All(
            failures.Zip(["(?s)status 2.*diverged", "no answer", "printed 'done'", "timed out"]),
            pair => Assert.Matches(pair.Second, pair.First));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Each_copy_has_a_number_and_a_folder_and_starts_there_if_isolated(bool isolate)
    {
        Folder.Write("data/input", "10");
        var script = """read a; touch here "$ISLANDS_SCRATCH/mine"; echo $(($(cat data/input) + ISLANDS_WORKER))""";
        using var worker = Start(Objective(["sh", "-c", script], new() { Isolate = isolate }, "data/input"), number: 4);

        Assert.Equal([14], Evaluate(worker, [0]).Values);
        Assert.Equal(
            (true, isolate, !isolate),
            (File.Exists(Folder["scratch/4/mine"]), File.Exists(Folder["scratch/4/here"]), File.Exists(Folder["here"])));
    }

    [Fact]
    public void A_program_that_cannot_start_is_named()
    {
        var script = Folder.Write("sim.sh", "#!/bin/sh\r\necho 1\r\n");
        Assert.Contains("'no-such-solver' was not found on the PATH", Objective(["no-such-solver"]).FindObstacle());
        Assert.Contains("chmod +x", Assert.Throws<ObjectiveException>(() => Start(Objective(["./sim.sh"]))).Message);
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(script, UnixFileMode.UserRead | UnixFileMode.UserExecute);
            using var worker = Start(Objective(["sim.sh"]));
            Assert.Contains("CRLF", Assert.Throws<ObjectiveException>(() => Evaluate(worker, [1])).Message);
        }
    }
}
