using System.Globalization;

namespace Islands.Cli.Tests.Simulators;

[StartsProcesses]
public sealed class SimulatorTests : IDisposable
{
    private static readonly string Circuit = Repository.PathOf("examples/circuit/job.yaml");
    private static readonly string Beam = Repository.PathOf("examples/beam/job.yaml");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Ngspice_sizes_the_amplifier_and_its_best_files_are_kept()
    {
        using var run = await Tool("run", Circuit, "--seed", "1", "--out", "out", "--json");
        var (best, outputs) = (run.Json["best"], run.Json["best"]["outputs"]);

        Assert.True((bool)best["feasible"]);
        Assert.True((double)outputs["gain"] >= 36 && (double)outputs["flo"] <= 40 && (double)outputs["fhi"] >= 6e5);
        Assert.Equal((double)outputs["power"], (double)best["value"]);
        Assert.Contains($"R1 vcc b {best["variables"]["r1"]}\n", File.ReadAllText(_folder["out/best/amp.cir"]));
        Assert.Contains($"Q1 c b e {(string)best["variables"]["q"]}\n", File.ReadAllText(_folder["out/best/amp.cir"]));
        Assert.Equal(241, File.ReadAllLines(_folder["out/best/bode.txt"]).Length);
        Assert.Contains("gain &gt;= 36", File.ReadAllText(_folder["out/report.html"]));
    }

    [Fact]
    public async Task CalculiX_finds_a_light_beam_that_sags_as_beam_theory_says()
    {
        using var run = await Tool("run", Beam, "--seed", "1", "--out", "out", "--json");
        var (best, x) = (run.Json["best"], run.Json["best"]["variables"]);
        double Stiffness(string height) =>
            ((string)x["material"] == "steel" ? 210e3 : 70e3) * (double)x["width"] * Math.Pow((double)x[height], 3) / 12;
        var sag = 2000 * 1e9 / 24 * ((7 / Stiffness("root")) + (1 / Stiffness("outer")));

        Assert.True((bool)best["feasible"]);
        Assert.Equal(sag, (double)best["outputs"]["sag"], 0.05 * sag);

        // By that theory the lightest beam has 5.1 kg, and the lightest of steel 8.5 kg.
        Assert.InRange((double)best["value"], 4.9, 6);
        Assert.Equal(0, (int)run.Json["failed_evaluations"]);
        Assert.True(File.Exists(_folder["out/best/beam.frd"]));
    }

    [Fact]
    public async Task Try_shows_the_folder_the_outputs_and_the_constraints_of_one_point()
    {
        using var middle = await Tool("try", Circuit, "--out", "middle");
        using var chosen = await Tool("try", Circuit, "--json", "--at", "q=BC547", "--at", "r1=220000");

        Assert.Matches(
            @"(?s)r1 += +100000.*q += +Q2N3904.*gain += +38\.\d+.*gain >= 36 +met.*flo <= 40 +violated by.*Time.*middle",
            middle.Succeeded().Output);
        Assert.Contains("gain ", File.ReadAllText(_folder["middle/stdout.txt"]));
        Assert.Matches("(?s)R1 vcc b 220000\n.*Q1 c b e BC547", File.ReadAllText($"{(string)chosen.Json["folder"]}/amp.cir"));
    }

    [Fact]
    public async Task Try_names_a_missing_output_and_keeps_the_folder_to_look_at()
    {
        using var tried = await Tool("try", Circuit, "--out", "out", "--set", "problem.outputs.gain.file=gain.txt");

        Assert.Equal(1, tried.ExitCode);
        Assert.Matches("(?s)'gain' is missing.*gain.txt.*Its output ends with", tried.Error);
        Assert.True(File.Exists(_folder["out/bode.txt"]));
    }

    [Fact]
    public async Task The_search_finds_a_small_admissible_corner_and_simulates_nothing_outside_it()
    {
        WriteJob("subject_to: [a + b >= 1.98, y <= 1.99]");

        using var run = await Tool("run", "job.yaml", "--json");
        var sums = File.ReadAllLines(_folder["calls"]).Select(line => double.Parse(line, CultureInfo.InvariantCulture)).ToArray();

        Assert.True((bool)run.Json["best"]["feasible"]);
        Assert.Equal(1.99, (double)run.Json["best"]["value"], 1e-3);
        Assert.Equal(0, (int)run.Json["failed_evaluations"]);
        Assert.All(sums, sum => Assert.True(sum >= 1.98 - 1e-12));
    }

    [Theory]
    [InlineData("subject_to: [a + b >= 3, y <= 1]", 1, "NOT FEASIBLE: no point that met", "a + b >= 3 is violated by 1")]
    [InlineData("subject_to: { wide: a >= 0.5, cool: y <= -1 }", 0, "comes closest", "cool is violated by 1.5")]
    public async Task An_answer_that_is_not_feasible_names_what_it_breaks(
        string constraints, int status, string heading, string broken)
    {
        WriteJob(constraints);

        using var run = await Tool("run", "job.yaml");

        Assert.Equal(status, run.ExitCode);
        Assert.Contains(heading, run.Output);
        Assert.Contains(broken, run.Output);
        Assert.DoesNotContain("failed", run.Output + run.Error);
    }

    [Fact]
    public async Task Minimize_and_maximize_together_give_the_front_between_them()
    {
        _folder.Write("job.yaml", """
            problem:
              variables: { a: [0, 1], b: [0, 1] }
              minimize: a^2 + b
              maximize: a
            stop: { evaluations: 2000 }
            """);

        using var run = await Tool("run", "job.yaml", "--seed", "1", "--json");
        var front = run.Json["front"].AsArray().Select(point => (A: (double)point["x"][0], B: (double)point["x"][1], point))
            .ToArray();

        Assert.All(front, member => Assert.Equal(member.A, (double)member.point["values"][1]));
        Assert.InRange(front.Select(member => member.B).Order().ElementAt(front.Length / 2), 0, 0.01);
        Assert.InRange(front.Min(member => member.A), 0, 0.15);
        Assert.InRange(front.Max(member => member.A), 0.95, 1);
    }

    [Fact]
    public async Task The_names_of_objectives_and_the_words_of_choices_are_in_all_output()
    {
        _folder.Write("job.yaml", """
            problem:
              variables: { a: [0, 1], metal: { choices: [lead, tin] } }
              minimize: { mass: 'a + if(metal == "lead", 9, 0)' }
              maximize: { life: sqrt(a) }
            stop: { evaluations: 500 }
            """);

        using var run = await Tool("run", "job.yaml", "--seed", "1", "--out", "out");
        var report = File.ReadAllText(_folder["out/report.html"]);

        Assert.Matches(@"mass, life +at +a, metal\n.*, tin\n", run.Succeeded().Output);
        Assert.Matches(
            """(?s)"objective_names": \[\s*"mass",\s*"life".*"metal": "tin""", File.ReadAllText(_folder["out/result.json"]));
        Assert.Contains(">life<", report);
        Assert.DoesNotContain(">f2<", report);
    }

    [Fact]
    public async Task A_study_drives_a_simulator()
    {
        _folder.Write("deck.tmpl", "y = {{a}}");
        _folder.Write("study.yaml", """
            problems:
              - variables: { a: [1, 2] }
                command: cat deck
                templates: { deck: deck.tmpl }
                outputs: { y: }
                maximize: y
                keep: all
            solvers: { de: { islands: [de] } }
            runs: 2
            stop: { evaluations: 200, target: 1.9 }
            seed: 1
            """);

        using var study = await Tool("study", "study.yaml");

        Assert.Matches(@"program 1-D +de +1\.9\d*", study.Succeeded().Output);
        Assert.Contains("A study keeps no folders", study.Error);
    }

    [Fact]
    public async Task A_study_takes_steps_values_and_choices()
    {
        _folder.Write("deck.tmpl", "y = {{width}}\nz = {{resistor}}");
        _folder.Write("study.yaml", """
            problems:
              - variables:
                  width: { bounds: [1, 2], step: 0.25 }
                  resistor: { values: [10, 22, 47] }
                  metal: { choices: [steel, brass] }
                command: cat deck
                templates: { deck: deck.tmpl }
                outputs: { y: , z: }
                minimize: abs(y - 1.3) + abs(z - 20) + if(metal == "brass", 0, 1)
            runs: 1
            stop: { evaluations: 200 }
            seed: 1
            """);

        using var study = await Tool("study", "study.yaml", "--out", "out");

        study.Succeeded();
        var row = File.ReadAllLines(_folder["out/runs.csv"])[1].Split(',');
        Assert.Equal("30", row[7]);
        Assert.Equal(2.05, double.Parse(row[8], System.Globalization.CultureInfo.InvariantCulture), 1e-12);
    }

    private void WriteJob(string constraints)
    {
        _folder.Write("sim.py", """
            import sys
            with open("calls", "a", buffering=1) as calls:
                for line in sys.stdin:
                    y = sum(map(float, line.split()))
                    print(y, file=calls)
                    print(y)
            """);
        _folder.Write("job.yaml", $$"""
            problem:
              variables: { a: [0, 1], b: [0, 1] }
              command: python3 sim.py
              outputs: [y]
              maximize: y
              {{constraints}}
            stop: { evaluations: 1500 }
            seed: 1
            """);
    }

    private Task<ToolProcess> Tool(params string[] words) => ToolProcess.Run(_folder.Root, words);
}
