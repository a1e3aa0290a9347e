using System.Text;
using System.Text.Json.Nodes;
using Islands.Core.Algorithms;
using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Runtime.Jobs;
using Islands.Runtime.Jobs.Documents;
using Islands.Runtime.Storage;
using Islands.Runtime.Studies;

namespace Islands.Runtime.Tests.StoredData;

/// <summary>A stored job or study holds its defaults, and opens with those, whatever the defaults have become.</summary>
public sealed class StoredDefaultsTests : IDisposable
{
    private const string Rastrigin = "problem: { builtin: rastrigin, dimension: 3 }\nseed: 1\n";
    private const string OtherSolver = """{"islands":[{"algorithm":"de","population":7}],"allocation":"adaptive"}""";

    private readonly TempFolder _temp = new();

    public static TheoryData<string> Algorithms => [.. AlgorithmCatalog.All.Select(entry => entry.Name)];

    public static TheoryData<string> Variants =>
    [
        "de, strategy: current-to-pbest/1/bin", "de, archive: box", "de, archive: adaptive", "jade, archive: adaptive",
        "shade, archive: adaptive", "lshade, archive: adaptive", "shade, archive: none", "lshade, population: 33",
        "cmaes, restart: true", "cmaes, restart: true, growth: 1", "lnr, population: 9", "lnr, c1: 1.7", "mgg, operator: ndm",
        "nrba, optima: 40", "pso, preset: sustainable", "pso, preset: sustainable, linked: false", "pso, inertia: [0.9, 0.4]",
        "pso, preset: sustainable, inertia: 0.7", "pso, linked: true",
    ];

    private WorkerSite Site => new(0, _temp["scratch"], _ => { });

    public void Dispose() => _temp.Dispose();

    [Theory]
    [MemberData(nameof(Algorithms))]
    [MemberData(nameof(Variants))]
    public void Writing_out_an_island_s_defaults_does_not_change_its_search(string island)
    {
        var builtin = IsForFronts(island) ? "dtlz2" : "rastrigin";
        foreach (var start in (string[])["null", "[[1, 0.5, 1, 0.5]]"])
        {
            var job = ReadJob($$"""
                problem: { builtin: {{builtin}}, dimension: 4, start: {{start}} }
                islands: [{ algorithm: {{island}} }]
                stop: { evaluations: {{(island == "rbf" ? 300 : 5000)}} }
                seed: 1
                """);
            var (given, faults) = (job.Spec, new Faults());

            var written = job.Submission.Defaults!.ReadSolvers(faults)[0].For(given.Problem, given.Stop)!;

            faults.ThrowIfAny();
            Assert.Equal(DigestOf(given, job), DigestOf(new RunSpec(given.Problem, written, given.Stop, given.Seed), job));
        }
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Only_options_without_a_value_that_says_the_same_are_left_out(string algorithm)
    {
        var builtin = IsForFronts(algorithm) ? "dtlz2" : "sphere";
        var job = ReadJob($"problem: {{ builtin: {builtin}, dimension: 4 }}\nislands: [{algorithm}]");
        string[] expected = algorithm switch
        {
            "de" => ["p", "archive_size", "box_scale"],
            "jade" or "shade" or "lshade" => ["box_scale"],
            "demho" => ["repair"],
            "moead" => ["neighbors"],
            _ => [],
        };

        var solver = JsonNode.Parse(Assert.Single(job.Submission.Defaults!.Solvers))!;

        var keys = OptionKey.NamesOf(job.Spec.Solver.Islands[0].Options.GetType());
        Assert.Equal([.. expected, "scale_from"], keys.Where(key => solver["islands"]![0]![key] is null));
        Assert.Equal(("equal", "ring"), ((string?)solver["allocation"], (string?)solver["migration"]!["topology"]));
    }

    [Fact]
    public void A_job_opens_with_the_defaults_that_it_stored()
    {
        var submission = ReadJob(Rastrigin + "islands: [de]").Submission;
        Assert.Equal(10_000, submission.Defaults!.EvaluationsPerVariable);

        var job = Reopen(submission with { Defaults = new([OtherSolver], [0], 50) });

        var outcome = InlineRun.Run(job.Spec, job.Objective, Site, TestContext.Current.CancellationToken);
        Assert.Equal((150, StopReason.Evaluations), (outcome.Evaluations, outcome.StopReason));
        Assert.Equal((7, AllocationKind.Adaptive), (job.Spec.Solver.Islands[0].Options.Population, job.Spec.Solver.Allocation));
    }

    [Fact]
    public void A_stored_default_budget_does_not_limit_a_run_that_stops_otherwise()
    {
        var submission = ReadJob(Rastrigin + "stop: { generations: 5 }").Submission;

        Assert.Null(Reopen(submission with { Defaults = new([OtherSolver], [0], 50) }).Spec.Budget);
    }

    [Fact]
    public void A_study_stores_each_distinct_solver_once_and_opens_with_those()
    {
        var study = StudyReader.Read(_temp.Write("study.yaml", """
            problems: [{ builtin: bbob, function: 1..3, dimension: [2, 5] }]
            solvers: { default: {}, twin: {}, pso: { islands: [{ algorithm: pso, count: 2 }, de] } }
            """));
        var defaults = study.Submission.Defaults!;
        Assert.Equal([0, 0, 1, 2, 2, 3, 0, 0, 1, 2, 2, 3, 0, 0, 1, 2, 2, 3], defaults.SolverIndices);
        Assert.Equal(IslandsOf(study), IslandsOf(StudyReader.Open(Stored(study.Submission), _temp.Root)));

        var changed = defaults with { Solvers = [OtherSolver, .. defaults.Solvers.Skip(1)], EvaluationsPerVariable = 50 };
        var opened = StudyReader.Open(Stored(study.Submission with { Defaults = changed }), _temp.Root);

        var row = StoredRow.Decode(opened.Run(0, Site, TestContext.Current.CancellationToken));
        Assert.Equal(("de-1", 100, StopReason.Evaluations), (Assert.Single(row.Islands).Name, row.Evaluations, row.StopReason));

        static IEnumerable<IslandSpec> IslandsOf(Study study) =>
            study.Problems.SelectMany(problem => problem.Solvers).SelectMany(solver => solver.Islands);
    }

    [Fact]
    public void A_study_of_format_1_opens_with_the_ensemble_that_the_first_release_chose()
    {
        // That release wrote the ensemble out for a job, and so its jobs show what its studies used.
        foreach (var job in Fixture.Read<JsonObject[]>("ensembles.json.gz"))
        {
            var spec = Reopen(new Submission(SubmissionKind.Job, job.ToJsonString(), _temp.Root, [])).Spec;
            var expected = spec.Solver.WithDefaults(spec.Space);
            var text = $$"""{"problems":[{{job["problem"]!.ToJsonString()}}],"stop":{{job["stop"]!.ToJsonString()}},"seed":1}""";

            var study = StudyReader.Open(new Submission(SubmissionKind.Study, text, _temp.Root, []), _temp.Root);

            var actual = study.Problems[0].Solvers[0];
            Assert.Equal(expected.Islands, actual.Islands);
            Assert.Equal(expected.Migration with { Links = null }, actual.Migration with { Links = null });
            Assert.Equal(expected.Migration.Links, actual.Migration.Links);
            Assert.Equal(expected.Allocation, actual.Allocation);
        }
    }

    [Fact]
    public void A_submission_without_a_format_has_format_1()
    {
        var stored = Encoding.UTF8.GetBytes("""{"kind":"Job","text":"{}","folder":"/","files":[]}""");

        Assert.Equal(1, StoredJson.ReadSubmission(stored).Format);
    }

    [Fact]
    public void A_submission_of_a_later_release_is_refused()
    {
        var later = ReadJob(Rastrigin).Submission with { Format = Submission.CurrentFormat + 1 };

        Assert.Contains("later release", Assert.Throws<InputException>(() => Reopen(later)).Message, StringComparison.Ordinal);
    }

    private static bool IsForFronts(string algorithm) => algorithm is "demho" or "nsga2" or "moead" or "scalarized";

    private static Submission Stored(Submission submission) => StoredJson.ReadSubmission(StoredJson.Of(submission));

    private Job ReadJob(string text) => JobReader.Read(_temp.Write("job.yaml", text));

    private Job Reopen(Submission submission) => JobReader.Open(Stored(submission), _temp.Root);

    private string DigestOf(RunSpec spec, Job job) =>
        InlineRun.Run(spec, job.Objective, Site, TestContext.Current.CancellationToken).Digest;
}
