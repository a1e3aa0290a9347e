using Islands.Runtime.Studies;

namespace Islands.Runtime.Tests.Studies;

public sealed class StudyReaderTests : StudyFixture
{
    private const string Sphere = "problems: [{ builtin: sphere, dimension: 2 }]\n";

    [Fact]
    public void Lists_and_ranges_make_one_problem_of_each()
    {
        var study = Read("problems: [{ builtin: bbob, function: 3..4, instance: [1..2, 71], dimension: [2, 5] }]\nruns: 2");
        Assert.Equal(24, study.Count);
        Assert.Equal(
            ["bbob f3 i1 2-D", "bbob f3 i1 5-D", "bbob f3 i2 2-D", "bbob f4 i71 5-D"],
            new[] { 0, 1, 2, 11 }.Select(index => study.Problems[index].Facts.Label));
    }

    [Fact]
    public void Problems_of_one_name_are_told_apart()
    {
        var study = Read("""
            problems:
              - { builtin: rastrigin, dimension: 4 }
              - { builtin: rastrigin, dimension: 4, rotation: 0.3 }
              - { builtin: rastrigin, dimension: 4, bounds: [-100, 100], name: wide }
            """);
        Assert.Equal(["rastrigin", "rastrigin-2", "wide"], study.Problems.Select(problem => problem.Facts.Name));
    }

    [Fact]
    public void A_solver_replaces_single_stop_keys()
    {
        var study = Read(Sphere + """
            solvers: { a: {}, b: { stop: { evaluations: null, generations: 7 } } }
            stop: { evaluations: 500, error: 1e-3 }
            """);
        Assert.Equal(new() { Evaluations = 500, Error = 1e-3 }, study.Solvers[0].Stop);
        Assert.Equal(new() { Generations = 7, Error = 1e-3 }, study.Solvers[1].Stop);
    }

    [Fact]
    public void A_stored_study_gives_the_same_rows_with_its_drawn_seed()
    {
        var study = Read("problems: [{ builtin: bbob, function: 1..2, dimension: 2 }]\nsolvers: { '1': , pso: { islands: pso } }",
            "runs=1", "stop.evaluations=300");
        var opened = StudyReader.Open(study.Submission, Folder.Root);
        Assert.Equal(
            Run(study).Rows.Select(row => (row.Solver, row.Digest)), Run(opened).Rows.Select(row => (row.Solver, row.Digest)));
    }

    [Theory]
    [InlineData("", ":1: A study needs 'problems'")]
    [InlineData("problems: []", ":1: A study needs 'problems'")]
    [InlineData("problem: { builtin: sphere }", ":1: This is a job")]
    [InlineData("problems: [{ builtin: bbob, function: 1-24, dimension: 2 }]", ":1: Write the range '1-24' as 1..24.")]
    [InlineData("problems: [{ builtin: bbob, function: 5..2, dimension: 2 }]", "as 2..5.")]
    [InlineData("problems: [{ builtin: bbob, function: 1..99, dimension: 2 }]", "from 1 to 24")]
    [InlineData("problems: [{ builtin: bbob, function: [], dimension: 2 }]", "The list in 'function' is empty.")]
    [InlineData("problems: [{ builtin: bbob, function: [1..3, 2], dimension: 2 }]", "lists a problem twice")]
    [InlineData("problems: [{ builtin: bbob, function: 1, instance: 1..999999999, dimension: 2 }]", "limit of 20000 problems")]
    [InlineData("problems: [{ builtin: cec2015, function: 1..15, dimension: 10, data: nowhere }]", "github.com/P-N-Suganthan")]
    [InlineData(Sphere + "solvers: [shade]", ":2: 'solvers' gives each solver under its name")]
    [InlineData(Sphere + "solvers:\n  a: { islands: [shad] }", ":3: ")]
    [InlineData(Sphere + "solvers:\n  a: { stop: { error: 1 } }", ":3: A target or an error belongs in the study's own 'stop'")]
    [InlineData(Sphere + "solvers:\n  a: { stop: { evaluatons: 1 } }", ":3: Unknown key 'evaluatons'")]
    [InlineData(Sphere + "islands: [de]", ":2: Unknown key 'islands' in the study. It belongs under a solver's name")]
    [InlineData(Sphere + "runs: 0", ":2: ")]
    [InlineData(Sphere + "solvers: { a: {}, b: {} }\nruns: 1e6", ":3: The study has 2000000 runs")]
    [InlineData("problems: [{ builtin: michalewicz, dimension: 2..3 }]\nstop: { error: 1 }", ":2: 'error' is measured from")]
    [InlineData("problems: [{ builtin: dtlz2 }]\nsolvers:\n  a: { islands: [de] }", "single objective")]
    public void A_wrong_study_gets_one_message_that_names_the_cause(string text, string expected) =>
        Assert.Contains(
            expected, Assert.Single(Assert.Throws<InputException>(() => Read(text)).Faults), StringComparison.Ordinal);
}
