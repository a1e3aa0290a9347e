using Islands.Core.Contracts;
using Islands.Runtime.Studies;
using Islands.Runtime.Studies.Comparing;

namespace Islands.Runtime.Tests.Studies;

public sealed class StudyRunTests : StudyFixture
{
    [Fact]
    public void A_seed_does_not_depend_on_what_else_the_file_lists()
    {
        const string Rest = "\nstop: { evaluations: 50 }\nseed: 3\n";
        var small = Run("problems: [{ builtin: sphere, dimension: 3 }]\nsolvers: { b: { islands: de } }\nruns: 2" + Rest).Rows;
        var large =
            Run("problems: [{ builtin: sphere, dimension: 2..3 }]\nsolvers: { a: {}, b: { islands: de } }\nruns: 3" + Rest).Rows;
        Assert.Equal(
            small.Select(row => (row.Seed, row.Digest)),
            large.Where(row => row is { Solver: "b", Problem.Dimension: 3, Run: <= 2 }).Select(row => (row.Seed, row.Digest)));
        Assert.Distinct(large.Select(row => row.Seed));
        Assert.All(large, row => Assert.InRange(row.Seed, 0, (1L << 53) - 1));
    }

    [Fact]
    public void A_known_optimum_changes_nothing_in_a_run()
    {
        string[] Digests(string optimum) =>
        [
            .. Run($$"""
                problems:
                  - minimize: sum(i, 1, n, x[i]^2 - 3 * cos(5 * x[i]))
                    dimension: 4
                    bounds: [-5, 5]
                    optimum: {{optimum}}
                solvers: { default: {}, mixed: { islands: [shade, cmaes, pso], allocation: adaptive } }
                stop: { evaluations: 20000 }
                runs: 2
                seed: 1
                """).Rows.Select(row => row.Digest),
        ];

        var unknown = Digests("null");
        Assert.Distinct(unknown);
        Assert.Equal(unknown, Digests("-12"));
        Assert.Equal(unknown, Digests("1000"));
    }

    [Fact]
    public void A_row_stays_small_however_long_the_run()
    {
        var study = Read("""
            problems: [{ builtin: bbob, function: 8, dimension: 10 }]
            solvers: { three: { islands: [de, shade, pso] } }
            stop: { evaluations: 2e6 }
            seed: 1
            """);
        var bytes = Stored(study, 0);
        var row = StoredRow.Decode(bytes);
        Assert.InRange(bytes.Length, 1, 6000);
        Assert.Equal(row.Best, row.Trace.Values[^1]);
        Assert.All(row.Islands, island => Assert.Equal(island.Evaluations, island.History[^1].Evaluations));
        Assert.All(row.Islands, island =>
            Assert.True(island.History[0] is { PointSpread: > 0, ValueSpread: > 0, Generation: 0 }));
    }

    [Fact]
    public void A_damaged_or_newer_row_is_refused()
    {
        var bytes = Stored(Read("problems: [{ builtin: himmelblau }]\nstop: { evaluations: 99 }"), 0);
        Assert.Contains(
            "damaged", Assert.Throws<InputException>(() => StoredRow.Decode(bytes[..^40])).Message, StringComparison.Ordinal);
        Assert.Contains(
            "later release", Assert.Throws<InputException>(() => StoredRow.Decode([2, .. bytes[1..]])).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    [StartsProcesses]
    public void A_program_gives_the_same_rows_as_its_formula()
    {
        Folder.Write("echo.sh", "while read x y; do echo $x; done");

        // Only a program's repeats are free, so the search is one that makes none: DE mixes many variables evenly.
        var rows = Run("""
            problems:
              - { name: p, command: [sh, echo.sh], dimension: 20, bounds: [1, 2] }
              - { name: p, minimize: 'x[1]', dimension: 20, bounds: [1, 2] }
            solvers: { de: { islands: [{ algorithm: de, population: 20, cr: 0.5 }] } }
            stop: { evaluations: 150 }
            runs: 1
            seed: 1
            """).Rows;
        Assert.Equal((150, rows[1].Best, rows[1].Digest), (rows[0].Evaluations, rows[0].Best, rows[0].Digest));
    }

    [Fact]
    [StartsProcesses]
    public void Time_ends_a_run_and_keeps_what_a_stuck_program_had_answered()
    {
        Folder.Write("stuck.sh", "read x; echo 5; read x; echo 4; exec sleep 600");
        var rows = Run("""
            problems:
              - { command: [sh, stuck.sh], dimension: 2, bounds: [0, 1] }
              - { builtin: sphere, dimension: 2 }
            solvers: { de: { islands: de } }
            stop: { time: 2s }
            runs: 1
            """).Rows;
        Assert.Equal((2, 4), (rows[0].Evaluations, rows[0].Best));
        Assert.All(rows, row => Assert.Equal(StopReason.Time, row.StopReason));
    }

    [Fact]
    public void A_cancelled_run_gives_no_row()
    {
        var study = Read("problems: [{ builtin: sphere, dimension: 2 }]\nstop: { time: 1h }");
        using var cancellation = new CancellationTokenSource(50);
        Assert.ThrowsAny<OperationCanceledException>(() => study.Run(0, new(0, Folder.Root, _ => { }), cancellation.Token));
    }

    [Fact]
    public void Fronts_are_scored_by_hypervolume_and_niching_by_optima_found()
    {
        var fronts = Run("""
            problems:
              - { builtin: dtlz2, objectives: 2 }
              - { minimize: [a^2 + b, (a - 2)^2 + b], variables: { a: [-9, 9], b: [0, 9] } }
            solvers: { short: { stop: { evaluations: 120 } }, long: {} }
            stop: { evaluations: 5000 }
            runs: 6
            seed: 1
            """).Comparison;
        Assert.All(
            fronts.Problems,
            problem => Assert.Equal((Measure.Hypervolume, Verdict.Win), (problem.Measure, problem.Results[1].Verdict)));
        Assert.True(fronts.Problems[0].Results[1].Convergence < fronts.Problems[0].Results[0].Convergence);

        var niches = Run("""
            problems: [{ builtin: himmelblau }]
            solvers: { nrba: { islands: [{ algorithm: nrba, optima: 4 }] }, cmaes: { islands: cmaes } }
            runs: 3
            seed: 1
            """).Comparison.Problems[0];
        Assert.Equal((Measure.OptimaFound, 4, 1), (niches.Measure, niches.Results[0].Median, niches.Results[1].Median));
    }
}
