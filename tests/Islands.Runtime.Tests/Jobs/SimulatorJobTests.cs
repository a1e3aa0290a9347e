using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Problems.Programs;
using Islands.Runtime.Jobs;

namespace Islands.Runtime.Tests.Jobs;

public sealed class SimulatorJobTests : JobFiles
{
    private const string Variables = "problem:\n  variables: { a: [0, 9], q: { choices: [steel, 'x; touch $HOME {a}'] } }\n";
    private const string Simulator = Variables + "  command: sh sim.sh\n  templates: { in/deck: deck.tmpl }\n";

    public SimulatorJobTests()
    {
        Folder.Write("deck.tmpl", "{{a}}");
        Folder.Write("sim.sh", "echo y = $(cat in/deck)");
    }

    [Theory]
    [InlineData("  outputs: { y: }", "needs a 'minimize' or a 'maximize'")]
    [InlineData("  minimize: a", "needs 'outputs'")]
    [InlineData("  outputs: { y: }\n  minimize: yy", "Did you mean 'y'?")]
    [InlineData("  outputs: { y: }\n  minimize: y\n  constraints: 1", "'constraints' does not go with 'outputs'")]
    [InlineData("  outputs: { y: , a: }\n  minimize: y", "'a' already names a variable")]
    [InlineData("  outputs: { y: , v(out): }\n  minimize: y", "which a formula can use")]
    [InlineData("  outputs: { y: { pattern: 'y=.*' } }\n  minimize: y", "needs a group")]
    [InlineData("  outputs: { y: { pattern: '(' } }\n  minimize: y", "not a regular expression")]
    [InlineData("  outputs: { y: { key: a, column: b } }\n  minimize: y", "only one of")]
    [InlineData("  outputs: { y: { colum: b } }\n  minimize: y", "Did you mean 'column'?")]
    [InlineData("  outputs: { y: { file: ../y } }\n  minimize: y", "inside the evaluation's folder")]
    [InlineData("  outputs: { y: { file: /y } }\n  minimize: y", "inside the evaluation's folder")]
    [InlineData("  outputs: { y: }\n  minimize: y * q", "'q' is a word")]
    [InlineData("  outputs: { y: }\n  minimize: if(q == \"steal\", y, 0)", "Did you mean 'steel'?")]
    [InlineData("  outputs: { y: }\n  minimize: if(a == \"steel\", y, 0)", "a variable that has choices")]
    [InlineData("  outputs: { y: }\n  minimize: { m: y }\n  maximize: { m: a }", "given to two formulas")]
    [InlineData("  outputs: { y: }\n  minimize: { m: max(y, a) }", "ends with a '(' open")]
    [InlineData("  protocol: lines", "the protocol is files")]
    [InlineData("  keep: [none, best]", "cannot list none")]
    [InlineData("  keep: worst", "Unknown keep 'worst'")]
    public void A_wrong_key_gets_one_message(string keys, string message) =>
        Assert.Contains(message, Assert.Single(FaultsOf(Simulator + keys)));

    [Theory]
    [InlineData("templates: { ../deck: deck.tmpl }", "inside the evaluation's folder")]
    [InlineData("templates: { deck: dek.tmpl }", "Did you mean 'deck.tmpl'?")]
    [InlineData("templates: { deck: wrong.tmpl }", "job.yaml:4: The template 'wrong.tmpl' has {{b}} on line 2")]
    [InlineData("templates: [deck.tmpl]", "each written file with its template")]
    [InlineData("protocol: arguments\n  keep: all", "'keep' needs 'protocol: files'")]
    [InlineData("protocol: lines", "would be two words")]
    public void A_wrong_template_or_protocol_gets_one_message(string keys, string message)
    {
        Folder.Write("wrong.tmpl", "{{a}}\n{{b}}");

        Assert.Contains(message, Assert.Single(FaultsOf($"{Variables}  command: sim\n  {keys}")));
    }

    [Fact]
    public void Objectives_keep_the_order_and_the_names_that_were_written()
    {
        var job = Read(Variables + """
              maximize: { life: a + 1 }
              minimize: [2 * a, 'if(q != "steel", 5, 7)']
              subject_to: { exact: a == 1, metal: '"steel" == q', small: a <= 2 }
            """);
        var problem = job.Spec.Problem;

        Assert.Equal([Sense.Maximize, Sense.Minimize, Sense.Minimize], problem.Senses);
        Assert.Equal(["life", "2 * a", "if(q != \"steel\", 5, 7)"], problem.ObjectiveCaptions());
        Assert.Equal(["metal", "small", "exact"], problem.ConditionCaptions());
        Assert.Equal([4, 6, 7, 0, 1, 2], Evaluate(job, 3, 0));
        Assert.Equal([4, 6, 5, 1, 1, 2], Evaluate(job, 3, 1));
        AssertSameRun(job, JobReader.Open(job.Submission, Folder.Root));
    }

    [Fact]
    public void A_stored_job_opens_without_its_template_and_then_names_it_as_an_obstacle()
    {
        var job = Read(Simulator + "  outputs: { y: }\n  minimize: y");
        File.Delete(Folder["deck.tmpl"]);

        Assert.Equal(["deck.tmpl", "sim.sh"], job.Submission.Files.Select(file => file.Path));
        Assert.Contains("'deck.tmpl' cannot be read", JobReader.Open(job.Submission, Folder.Root).Objective.FindObstacle());
    }

    [Fact]
    public void Formulas_are_worked_out_again_from_stored_outputs()
    {
        var job = Read(Simulator + "  outputs: { y: , z: }\n  minimize: sqrt(y) + n\n  subject_to: z >= x[1]");
        var formulas = ((ProgramObjective)job.Objective).Formulas.CreateEvaluator();
        var outputs = new double[4];

        Assert.Null(formulas.Apply([3, 0], [16, 1], outputs));
        Assert.Equal([6, 2, 16, 1], outputs);
        Assert.Equal("The formula 'sqrt(y) + n' gave NaN from y = -1, z = 1.", formulas.Apply([3, 0], [-1, 1], outputs));
    }

    [Fact]
    [StartsProcesses]
    public void Each_point_starts_in_a_clean_folder_and_no_old_result_is_read()
    {
        Folder.Write("result.json", """{ "y": -999 }""");
        Folder.Write("data/k", "10");
        Folder.Write("sim.sh", """
            [ -e leftover ] || [ -e "$ISLANDS_SCRATCH/leftover" ] && exit 9
            touch leftover "$ISLANDS_SCRATCH/leftover"; a=$(cat in/deck); k=$(cat data/k); echo 0 > data/k
            echo solving $a; echo singular >&2
            [ $a = 2 ] || echo "{ \"y\": $((a * k)) }" > result.json
            """);
        var job =
            Read(Simulator + "  files: [data, result.json]\n  outputs: { y: { file: result.json, key: y } }\n  minimize: y");

        var (outputs, failures) = EvaluateAll(job, [1, 0], [2, 0], [3, 0]);

        Assert.Equal([10, 10, double.NaN, double.NaN, 30, 30], outputs);
        Assert.Matches("(?s)'y' is missing.*result.json.*solving 2.*singular", failures[1]);
    }

    [Theory]
    [InlineData("outputs: { y: }", "y: ")]
    [InlineData("outputs: [y]\n  protocol: arguments", "")]
    [InlineData("outputs: [y]\n  protocol: files", "")]
    [InlineData("outputs: [y]\n  protocol: files", "y = ")]
    [StartsProcesses]
    public void A_choice_reaches_the_command_as_one_word_of_plain_text(string keys, string label)
    {
        Folder.Write("sim.sh", $"printf '%s|' \"$@\" ${{ISLANDS_EVALUATION:+named}} > {Folder["words"]}; echo '{label}4'");
        var job = Read($"{Variables}  command: sh sim.sh -m={{q}} {{a}}\n  {keys}\n  maximize: y + a");

        Assert.Equal([5.5, 4], Evaluate(job, 1.5, 1));
        Assert.Equal("-m=x; touch $HOME {a}|1.5|named|", File.ReadAllText(Folder["words"]));
    }

    [Fact]
    [StartsProcesses]
    public void A_point_that_breaks_a_constraint_on_variables_is_not_simulated_and_ranks_by_how_far_off_it_is()
    {
        Folder.Write("sim.sh", "while read a q; do echo $a $q >> calls; echo $a 1e9; done");
        var job = Read("""
            problem:
              variables: { a: [0, 9], q: { choices: [steel, cfrp] } }
              command: sh sim.sh
              outputs: [y, stress]
              maximize: y
              subject_to: [stress <= 1, a <= 3]
            """);
        var problem = job.Spec.Problem;

        var (outputs, failures) = EvaluateAll(job, [8, 0], [2, 1], [3.000001, 0], [3, 0]);
        var scores = outputs.Chunk(problem.Outputs).Select(row => problem.ScoreOf(row)).ToArray();

        Assert.Equal(["2 cfrp", "3 steel"], File.ReadAllLines(Folder["calls"]));
        Assert.All(failures, Assert.Null);
        Assert.All(scores, score => Assert.False(score.IsFailed || score.IsFeasible));
        Assert.True(scores[3] < scores[1] && scores[1] < scores[2] && scores[2] < scores[0]);
    }

    [Theory]
    [InlineData("lines", "read a q")]
    [InlineData("arguments", "a=$1")]
    [InlineData("files", "a=$1; [ -e tried ] && exit 9; touch tried")]
    [StartsProcesses]
    public void A_failed_point_is_tried_again_as_often_as_asked(string protocol, string read)
    {
        var calls = Folder["calls"];
        Folder.Write("sim.sh", $"{read}; echo $a >> {calls}; [ $(grep -c $a {calls}) -ge $a ] && echo $a");
        var job = Read($"problem:\n  variables: {{ a: [0, 9] }}\n  command: sh sim.sh\n  protocol: {protocol}\n  retries: 2");

        var (outputs, failures) = EvaluateAll(job, [1], [3], [4]);

        Assert.Equal([1, 3, double.NaN], outputs);
        Assert.Equal([false, false, true], failures.Select(failure => failure is not null));
        Assert.Equal("1333444", string.Concat(File.ReadAllLines(calls).Order()));
    }

    private (double[] Outputs, string[] Failures) EvaluateAll(Job job, params double[][] points)
    {
        var block = new Block(points.Length, points[0].Length);
        for (var i = 0; i < points.Length; i++)
        {
            points[i].CopyTo(block[i]);
        }

        var (outputs, failures) = (new double[points.Length * job.Spec.Problem.Outputs], new string[points.Length]);
        using var worker = job.Objective.StartWorker(new WorkerSite(0, Folder["scratch"], _ => { }));
        worker.Evaluate(block, 0, outputs, failures, TestContext.Current.CancellationToken);
        return (outputs, failures);
    }
}
