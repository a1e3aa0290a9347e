using Islands.Core.Algorithms;
using Islands.Core.Contracts;
using Islands.Core.Ensembles;
using Islands.Core.Migration;
using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Runtime.Jobs;

namespace Islands.Runtime.Tests.Jobs;

public sealed class JobReaderTests : JobFiles
{
    private const string Spring = """
        problem:
          name: spring
          variables:
            wire: [0.05, 2]
            coils: { bounds: [2, 15], integer: true }
            rate: { bounds: [1e-6, 1], scale: log }
            gap: [0.3, 0.3]
          start: [[0.1, 8, 1e-3, 0.3]]
          maximize: wire * coils
          subject_to:
            - coils == 9
            - max(wire, gap) <= 1
            - rate >= 0.5
          tolerance: 0.01
          optimum: 9
          goals: 1
          penalty: { form: quadratic, weight: 100 }

        """;

    [Fact]
    public void Every_section_of_a_job_is_read()
    {
        var job = Read("""
            problem: { builtin: rastrigin, dimension: 30, bounds: [-2, 3] }
            islands:
              - { algorithm: de, strategy: rand/1/bin, population: 50, f: 0.6, cr: 0.9 }
              - { algorithm: shade, count: 2, restart: true, repair: reflect }
              - { algorithm: pso, name: swarm, inertia: [0.9, 0.4] }
              - lnr
            migration: { topology: two-way-ring, every: 2000, migrants: 3, archive_members: 4,
                         select: random, replace: nearest, mode: free }
            allocation: adaptive
            stop: { evaluations: 1e6, target: 1e-8, time: 1h30m, stall: 200_000 }
            checkpoint_every: 500ms
            record: none
            seed: 0
            """);

        var (problem, solver) = (job.Spec.Problem, job.Spec.Solver);
        Assert.Equal(Enumerable.Range(1, 30).Select(i => new Variable($"x[{i}]", -2, 3)), problem.Variables);
        Assert.Equal(["de-1", "shade-1", "shade-2", "swarm", "lnr-1"], solver.Islands.Select(island => island.Name));
        Assert.Equal(
            [50, 0.6, true, new Schedule(0.9, 0.4)],
            [Option(job, 0, "population"), Option(job, 0, "f"), Option(job, 2, "restart"), Option(job, 3, "inertia")]);
        var migration =
            new MigrationOptions { Topology = TopologyKind.TwoWayRing, Every = 2000, Migrants = 3, ArchiveMembers = 4 };
        Assert.Equal(
            migration with { Select = SelectionRule.Random, Replace = ReplacementRule.Nearest, Mode = MigrationMode.Free },
            solver.Migration);
        Assert.Equal(
            new StopOptions { Evaluations = 1_000_000, Target = 1e-8, Time = TimeSpan.FromMinutes(90), Stall = 200_000 },
            job.Spec.Stop);
        Assert.Equal(
            (AllocationKind.Adaptive, 0.5, RecordMode.None, 0),
            (solver.Allocation, job.CheckpointEvery.TotalSeconds, job.Record, job.Spec.Seed));
    }

    [Fact]
    public void Named_variables_and_formulas_give_objectives_then_constraints_then_equalities()
    {
        var job = Read(Spring);

        var problem = job.Spec.Problem;
        Assert.Equal(
            [
                new("wire", 0.05, 2), new("coils", 2, 15, IsInteger: true), new("rate", 1e-6, 1, IsLogScaled: true),
                new Variable("gap", 0.3, 0.3),
            ],
            problem.Variables);
        Assert.Equal(
            ("spring", Sense.Maximize, 2, 1, 0.01, 9),
            (problem.Name, problem.Sense, problem.Constraints, problem.Equalities, problem.Tolerance, problem.Optimum));
        Assert.Equal(new Penalty(PenaltyForm.Quadratic, 100), problem.Penalty);
        Assert.Equal([0.1, 8, 1e-3, 0.3], Assert.Single(problem.Start));
        Assert.Equal([2, -0.5, 0.25, -5], Evaluate(job, 0.5, 4, 0.25, 0.3));
    }

    [Fact]
    public void Start_points_and_bounds_on_a_log_scale_reach_the_objective_exactly()
    {
        var spec = Read(Spring, "problem.variables.rate.bounds=[3e-7, 700]").Spec;

        Assert.Equal([0.1, 8, 1e-3, 0.3], spec.Map.Decode(spec.Space.Start[0]));
        Assert.Equal([3e-7, 700], [spec.Map.Decode(spec.Space.Box.Lower)[2], spec.Map.Decode(spec.Space.Box.Upper)[2]]);
    }

    [Theory]
    [InlineData(Spring)]
    [InlineData("problem: { builtin: himmelblau }\nstop: { evaluations: 50 }")]
    [InlineData(
        "problem: { builtin: sphere, dimension: 1 }\nstop: { time: 1s }\nmigration: { topology: star, migrants: 1 }\nallocation: "
        + "equal")]
    [InlineData("problem: { builtin: bbob, function: 8, instance: 2, dimension: 20 }")]
    [InlineData("problem: { builtin: rastrigin, dimension: 500, rotation: 0.3, unbounded: true }")]
    [InlineData(
        "problem: { dimension: 2, bounds: [0, 1], name: \"null \\U0001F600 \\\"é\\\"\", command: [echo, 1.50, True, ~, '', "
        + "007] }\nseed:")]
    [InlineData(Sphere + "islands: [de, { algorithm: pso, count: 2 }]\nmigration: { topology: [[de-1, pso-2], [pso-2, pso-1]] }")]
    public void A_stored_job_opens_as_the_same_run(string text)
    {
        var job = Read(text);

        var again = JobReader.Open(job.Submission, Folder.Root);

        AssertSameRun(job, again);
        Assert.Equal(
            (job.Objective as Problems.Programs.ProgramObjective)?.Command,
            (again.Objective as Problems.Programs.ProgramObjective)?.Command);
        var stored = System.Text.Json.Nodes.JsonNode.Parse(job.Submission.Text)!;
        Assert.Equal(job.Spec.Seed, (long)stored["seed"]);
        Assert.NotEmpty(stored["islands"].AsArray());
    }

    [Fact]
    public void A_jobs_own_keys_override_those_of_the_default_ensemble()
    {
        var spec = Read(Sphere + "migration: { migrants: 7 }\nallocation: equal").Spec;

        var ensemble = DefaultEnsemble.For(spec.Space, 30_000);
        Assert.Equal(ensemble.Islands, spec.Solver.Islands);
        Assert.Equal(
            (7, ensemble.Migration.Replace, AllocationKind.Equal),
            (spec.Solver.Migration.Migrants, spec.Solver.Migration.Replace, spec.Solver.Allocation));
    }

    [Fact]
    public void Every_algorithms_defaults_can_be_written_out_and_read_back()
    {
        var faults = new Runtime.Jobs.Documents.Faults();
        var islands = Solver.Of(AlgorithmCatalog.All.Select(entry => entry.Defaults)).Islands;

        Assert.Equal(islands, new IslandReader(IslandReader.Write(islands, new("here")), faults).Islands);
        faults.ThrowIfAny();
    }

    [Fact]
    public void Overrides_reach_keys_list_items_and_sections_that_are_left_out()
    {
        var job = Read(
            Spring + "islands: [de, pso]\nstop: { target: 1 }",
            "STOP.evaluations=1e7", "stop.target=", "islands.0.f=0.7", "islands[1].inertia=[0.8, 0.3]", "islands.2=shade",
            "problem.variables.wire.1=3", "problem.variables.wire.scale=log", "problem.maximize=max(wire, x[2])",
            "migration.topology=none");

        Assert.Equal(new StopOptions { Evaluations = 10_000_000 }, job.Spec.Stop);
        Assert.Equal(
            [0.7, new Schedule(0.8, 0.3), "shade-1"],
            [Option(job, 0, "f"), Option(job, 1, "inertia"), job.Spec.Solver.Islands[2].Name]);
        Assert.Equal(new Variable("wire", 0.05, 3, IsLogScaled: true), job.Spec.Problem.Variables[0]);
        Assert.Equal((4, TopologyKind.None), (Evaluate(job, 1, 4, 1, 0.3)[0], job.Spec.Solver.Migration.Topology));
        AssertSameRun(job, JobReader.Open(job.Submission, Folder.Root));
    }

    [Fact]
    public void Seeds_are_exact_and_a_given_one_beats_the_files()
    {
        Assert.Equal(long.MaxValue, Read(Sphere + "seed: 9223372036854775807").Spec.Seed);
        Assert.Equal(-5, JobReader.Read(Folder["job.yaml"], [], seed: -5).Spec.Seed);
        Assert.InRange(Read(Sphere).Spec.Seed, 0, (1L << 53) - 1);
        Assert.NotEqual(Read(Sphere).Spec.Seed, Read(Sphere).Spec.Seed);
    }

    [Fact]
    public void Unnamed_islands_step_around_the_users_names() => Assert.Equal(
        ["de-2", "de-1", "team-1", "team-2"],
        Read(Sphere + "islands: [de, { algorithm: pso, name: de-1 }, { algorithm: de, name: team, count: 2 }]")
            .Spec.Solver.Islands.Select(i => i.Name));

    [Fact]
    public void Anchors_and_merge_keys_share_settings()
    {
        var job = Read(Sphere + "islands:\n  - &base { algorithm: de, f: 0.7, cr: 0.1 }\n  - { <<: *base, cr: 0.2 }\n  - *base");

        Assert.Equal([0.7, 0.2, 0.1], [Option(job, 1, "f"), Option(job, 1, "cr"), Option(job, 2, "cr")]);
    }

    [Fact]
    public void A_builtin_takes_its_size_from_named_variables_or_from_its_bounds()
    {
        Assert.Equal([25], Evaluate(Read("problem: { builtin: sphere, variables: { a: [0, 9], b: [4, 4] } }"), 3, 4));
        Assert.Equal(
            [new("x[1]", 0, 1), new Variable("x[2]", 2, 3)],
            Read("problem: { builtin: sphere, bounds: [[0, 1], [2, 3]] }").Spec.Problem.Variables);
    }

    [Theory]
    [InlineData("island,value,coils,wire,rate\nde-1,3,8,0.1,1e-3\nde-1,4,9,0.2,0.5\n")]
    [InlineData("\uFEFFBest designs\r\n\r\n\"wire\";coils;rate;gap\r\n0.1; 8 ;1E-03;0.3\r\n;;;\r\n0.2;9;0.5;0.3")]
    public void Start_points_come_from_the_named_columns_of_a_csv_file_and_are_stored(string table)
    {
        File.WriteAllText(Folder["best.csv"], table);
        var job = Read(Spring, "problem.start=best.csv");
        File.Delete(Folder["best.csv"]);

        Assert.Equal([[0.1, 8, 1e-3, 0.3], [0.2, 9, 0.5, 0.3]], JobReader.Open(job.Submission, Folder.Root).Spec.Problem.Start);
    }

    [Theory]
    [InlineData("wire,coils,rate\n0,1,8,1\n", "best.csv:2", "decimal comma")]
    [InlineData("wire,coil,rate\n0.1,8,1\n", "best.csv:1", "No column is named 'coils'. The nearest is 'coil'")]
    [InlineData("wire,coils,rate\n0.1,8,1\n7,8,1\n", "best.csv:3", "wire = 7, which is outside its bounds")]
    [InlineData("", "--set", "no points")]
    public void A_wrong_csv_file_is_refused_with_its_own_line(string table, string place, string cause)
    {
        Folder.Write("best.csv", table);

        var fault = Assert.Single(FaultsOf(Spring, "problem.start=best.csv"));

        Assert.StartsWith(place, fault);
        Assert.Contains(cause, fault);
    }

    private static object Option(Job job, int island, string key)
    {
        var options = job.Spec.Solver.Islands[island].Options;
        return OptionKey.Of(options.GetType()).Single(option => option.Name == key).ValueIn(options);
    }
}
