using Islands.Core.Contracts;
using Islands.Core.Migration;
using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Problems.Fitting;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Jobs;

/// <summary>Reads and checks a job. Nothing is evaluated, and every fault is reported at once.</summary>
internal static class JobReader
{
    public static IReadOnlyList<string> Keys { get; } =
        ["problem", "islands", "migration", "allocation", ParallelKey.Name, ReuseReader.Key, "stop",
            .. OptionKey.NamesOf(typeof(RunOptions))];

    /// <summary>Reads a job file.</summary>
    /// <param name="path">The YAML or JSON file.</param>
    /// <param name="overrides">Settings such as <c>stop.evaluations=1e7</c>.</param>
    /// <param name="seed">A seed in place of the file's.</param>
    /// <param name="loadRun">Reads a run's folder. Without it <c>reuse</c> is passed over, so nothing may be run.</param>
    /// <exception cref="InputException">The job is wrong.</exception>
    public static Job Read(
        string path, IReadOnlyList<string>? overrides = null, long? seed = null, Func<string, EarlierRun>? loadRun = null)
    {
        var faults = new Faults();
        var root = Overrides.Apply(Document.Load(path, faults), overrides ?? [], faults);
        return Read(root, JobFolder.Holding(path), seed, faults, loadRun: loadRun);
    }

    /// <summary>Opens a stored or submitted job again, with its files in <paramref name="folder"/> on this machine.</summary>
    /// <exception cref="InputException">The job is wrong.</exception>
    public static Job Open(Submission submission, string folder)
    {
        var faults = new Faults();
        var root = submission.Parse(faults);
        return (root as MapNode)?[StoredCode.Key] is MapNode code
            ? StoredCode.OpenWithout(code, submission, folder)
            : Read(root, new JobFolder(folder, submission), null, faults);
    }

    /// <summary>Reads a job that is already parsed, or was built in memory.</summary>
    /// <exception cref="InputException">The job is wrong.</exception>
    public static Job Read(
        DocumentNode root, JobFolder folder, long? seed, Faults faults, SuppliedCode? code = null,
        Func<string, EarlierRun>? loadRun = null)
    {
        var job = Section.Of(root, "the job", faults);
        var definition = job.Take("problem") is { } problem ? ProblemReader.Read(problem, folder, faults, code?.Objective) : null;
        var solverReader = new SolverReader(job, code);
        var stopReader = new StopReader(job.Take("stop"), faults);
        var options = job.Bind(new RunOptions());
        if (job.Map["problems"] is not null && job.Map["solvers"] is not null)
        {
            throw faults.Fatal(job.OriginOf("problems"), "This is a study, not a job. Run it with 'islands study'.");
        }

        if (job.Take("problem") is null && root is (MapNode or ScalarNode { IsNull: true }))
        {
            job.RefuseMissing("A job needs a 'problem'. 'islands init' writes one to start from.", "problem");
        }

        var known = definition is null ? [] : KnownFor(definition);
        definition =
            definition is null ? null : definition with { Problem = ReuseReader.StartingAtBest(definition.Problem, known) };
        job.Allow(["$schema", ReuseReader.Key]);
        job.RefuseUnknown("the job", WhereItBelongs);
        var solver = definition is null ? null : SolverFor(definition.Problem, stopReader.For(definition.Problem));
        faults.ThrowIfAny();

        var dimension = definition!.Problem.CreateSpace().Dimension;
        var given = stopReader.For(definition.Problem);
        var stop = folder.Stored?.WithDefaultBudget(given, dimension) ?? given;
        var spec = new RunSpec(definition.Problem, solver!, stop, seed ?? options.Seed ?? DrawSeed())
        {
            AvoidsRepeats = known.Length > 0 || RepeatRule.Applies(definition, folder.Stored),
            Known = known,
        };
        StartReader.CheckBudget(spec, job.OriginOf("stop"), faults);
        var submission = folder.Stored
            ?? Submission.Of(SubmissionKind.Job, Resolve(), folder, Defaults()) with { Known = [Submission.Pack(known)] };
        return new Job(spec, definition.Objective, submission)
        {
            CheckpointEvery = options.CheckpointEvery,

            // The standard errors of residuals are worked out from the recorded evaluations.
            Record = options.Record == RecordMode.Auto && definition.Objective is ResidualObjective
                ? RecordMode.All
                : options.Record,
            Warnings = faults.Warnings,
        };

        Evaluation[] KnownFor(ProblemDefinition problem) => job.Take(ReuseReader.Key) switch
        {
            _ when folder.Stored is { } stored => stored.KnownFor(0),
            { } sources when loadRun is not null => new ReuseReader(sources, folder, faults, loadRun).For(problem),
            _ => [],
        };

        Solver? SolverFor(Problem problem, StopOptions stop) => folder.Stored?.Defaults is { } stored
            ? solverReader.Reopen(stored.ReadSolvers(faults, code)[0], problem, stop)
            : solverReader.For(problem, stop);

        DocumentNode Resolve() => solverReader.Resolve(job.Map, spec.Solver)
            .With("problem", definition.Resolved)
            .With("seed", ScalarNode.Of(root.Origin, spec.Seed));

        StoredDefaults Defaults() => new(
            [solverReader.Write(spec.Solver.WithDefaults(spec.Space)).ToJson()], [0], StopOptions.DefaultEvaluationsPerVariable);
    }

    /// <summary>A seed that any JSON reader holds exactly.</summary>
    public static long DrawSeed() => Random.Shared.NextInt64(1L << 53);

    private static string? WhereItBelongs(string key)
    {
        var problemKeys = ObjectiveReader.All.SelectMany(reader => reader.Keys.Concat(reader.Companions))
            .Concat(["variables", "dimension", "bounds", "start", "goals", "penalty", ToleranceReader.Key]);
        var section = Has(typeof(StopOptions)) ? "stop"
            : Has(typeof(MigrationOptions)) ? "migration"
            : Has(typeof(ProblemOptions)) || problemKeys.Contains(key) ? "problem"
            : key is "algorithm" or "population" ? "islands"
            : null;
        return section is null ? null : $"It belongs under '{section}'.";

        bool Has(Type options) => OptionKey.NamesOf(options).Contains(key);
    }
}
