using Islands.Cli.Reproduction;
using Islands.Core;
using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Runtime.Studies;

namespace Islands.Cli.Tests.Published;

public sealed class ExperimentTests
{
    public static TheoryData<string> Names => [.. Experiment.All.Where(e => e.Studies.Count > 0).Select(e => e.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_figure_names_a_solver_and_a_problem_of_its_study_and_can_be_judged(string name)
    {
        var experiment = Experiment.Find(name);
        foreach (var figures in experiment.Figures.GroupBy(figure => figure.Study))
        {
            var study = Read(experiment, figures.Key, runs: 1);
            Assert.All(figures, figure =>
            {
                Assert.Contains(figure.Solver, study.Solvers.Select(solver => solver.Name));
                Assert.Contains(figure.Against, study.Solvers.Select(solver => solver.Name).Append(""));
                Assert.Contains(figure.Problem, study.Problems.Select(problem => StudyStatistics.NameOf(problem.Facts)));
                Assert.True(
                    (figure.Low ?? figure.High ?? figure.Deviation) is not null
                        || figure.Published is "better" or "same" or "worse");
            });
        }
    }

    /// <summary>The very runs that the command makes for these cells, at the number that their tolerances assume.</summary>
    [Theory]
    [InlineData("de-archives/table", "box-2.0", "cec2015 f2")]
    [InlineData("pso/curve", "inertia-0.5", "rastrigin")]
    [InlineData("lnr/fine", "c-1.8", "rastrigin")]
    [InlineData("didc-10d/spheres", "didc", "offset-sphere")]
    [InlineData("didc-10d/ackley", "spx", "ackley")]
    [InlineData("niching/michalewicz", "self-side", "michalewicz")]
    [InlineData("niching/six-hump-camel", "bat", "six-hump-camel")]
    [InlineData("demho-indicators/others", "peh", "dtlz2-m6")]
    public void A_published_cell_meets_its_tolerance(string name, string solver, string problem)
    {
        var experiment = Experiment.Find(name);
        var figures = experiment.Figures
            .Where(f => f.Solver == solver && f.Problem == problem && f.ToleranceRuns is not null).ToArray();
        var study = Read(experiment, figures[0].Study, figures.Max(figure => figure.ToleranceRuns.Value));
        var chosen = study.Solvers.Select(s => s.Name).ToList().IndexOf(solver);
        var single = study.Problems.Single(p => StudyStatistics.NameOf(p.Facts) == problem);
        var cell =
            study with { Solvers = [study.Solvers[chosen]], Problems = [single with { Solvers = [single.Solvers[chosen]] }] };
        var site = new WorkerSite(0, "", Assert.Fail);
        var statistics = new StudyStatistics(
            Enumerable.Range(0, cell.Count)
                .Select(run => StoredRow.Decode(cell.Run(run, site, TestContext.Current.CancellationToken))));
        Assert.All(
            figures.Select(figure => new FigureComparison(figure, statistics.Measure(figure))),
            judged => Assert.True(judged.Verdict == Agreement.Met, $"{judged}"));
    }

    [Fact]
    public void DIDC_takes_as_long_on_the_ill_scaled_Rosenbrock_as_on_the_plain_one()
    {
        var study = Read(Experiment.Find("didc-10d"), "rosenbrocks", runs: 1);
        var means = study.Problems.Select(problem => Enumerable.Range(1, 20).Average(seed => Archipelago.Run(
            new RunSpec(problem.Problem, problem.Solvers[0], study.Solvers[0].Stop, seed),
            ((CheapObjective)problem.Objective).CreateEvaluator(),
            TestContext.Current.CancellationToken).EvaluationsToTarget.Value)).ToArray();
        Assert.Equal(1, means[1] / means[0], 0.05);
    }

    [Theory]
    [InlineData("stability-pso", "inertia=0.5 c1=1 c2=3")]
    [InlineData("stability-pso", "inertia=0 c1=0")]
    [InlineData("stability-lnr", "population=10 c=1")]
    [InlineData("stability-lnr", "population=20")]
    [InlineData("stability-lnr", "population=20 dimension=20 c=1.85")]
    [InlineData("stability-de", "cr=0.9 moments=10")]
    [InlineData("stability-de", "cr=0.7 population=100")]
    public void A_stability_figure_meets_its_tolerance_by_every_method(string name, string settings)
    {
        var figures = Experiment.Find(name).Figures.Where(figure => figure.Problem == settings).ToArray();
        Assert.NotEmpty(figures);
        Assert.All(figures,
            figure => Assert.Equal(Agreement.Met, new FigureComparison(figure, StabilityFigures.Measure(figure)).Verdict));
    }

    [Theory]
    [InlineData(11.0, 100, "Met")]
    [InlineData(11.1, 100, "Missed")]
    [InlineData(11.1, 10, "Agrees")]
    [InlineData(13.0, 10, "Differs")]
    [InlineData(double.NaN, 100, "Missed")]
    [InlineData(null, 100, "Missed")]
    public void A_mean_is_judged_by_four_standard_errors_and_bindingly_only_with_enough_runs(
        double? mean, int runs, string verdict)
    {
        var figure = new Figure("", "", "", "")
        {
            Published = "10",
            Deviation = 2,
            PublishedRuns = 200,
            Rounding = 0.05,
            ToleranceRuns = 100,
        };
        Assert.Equal(verdict, new FigureComparison(figure, new Measurement(mean, runs, Deviation: 1)).Verdict.ToString());
    }

    private static Study Read(Experiment experiment, string study, int runs)
    {
        var data = experiment.Name == "de-archives" ? OutsideData.PathOf("cec2015/input_data") : null;
        return new ExperimentFolder(experiment, Path.GetTempPath(), runs, data).Read(study);
    }
}
