using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Core.Search;
using Islands.Runtime.Jobs;
using Islands.Runtime.Jobs.Documents;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Studies;

/// <summary>The simple keys at the top of a study.</summary>
internal sealed record StudyOptions
{
    public const int MostRuns = 1_000_000;

    [Option("Runs of each solver on each problem.", Min = 1, Max = MostRuns)]
    public int Runs { get; init; } = 15;

    [Option("Every run's seed follows from this one. By default one is drawn, shown and stored.")]
    public long? Seed { get; init; }
}

/// <summary>Reads and checks a study. Nothing is evaluated, and every fault is reported at once.</summary>
internal static class StudyReader
{
    /// <summary>Reads a study file.</summary>
    /// <param name="path">The YAML or JSON file.</param>
    /// <param name="overrides">Settings such as <c>runs=5</c>.</param>
    /// <param name="seed">A seed in place of the file's.</param>
    /// <exception cref="InputException">The study is wrong.</exception>
    public static Study Read(string path, IReadOnlyList<string>? overrides = null, long? seed = null)
    {
        var faults = new Faults();
        return Read(Overrides.Apply(Document.Load(path, faults), overrides ?? [], faults), JobFolder.Holding(path), seed, faults);
    }

    /// <summary>Opens a stored or submitted study again, with its files in <paramref name="folder"/> on this machine.</summary>
    /// <exception cref="InputException">The study is wrong.</exception>
    public static Study Open(Submission submission, string folder)
    {
        var faults = new Faults();
        return Read(submission.Parse(faults), new JobFolder(folder, submission), null, faults);
    }

    /// <summary>Reads a study that is already parsed.</summary>
    /// <exception cref="InputException">The study is wrong.</exception>
    public static Study Read(DocumentNode root, JobFolder folder, long? seed, Faults faults)
    {
        var study = Section.Of(root, "the study", faults);
        if (study.Map["problem"] is not null && study.Map["problems"] is null && study.Map["solvers"] is null)
        {
            throw faults.Fatal(
                study.OriginOf("problem"), "This is a job, which 'islands run' takes. A study lists 'problems' and 'solvers'.");
        }

        var definitions = ProblemListReader.Read(study, folder);
        var stop = new StopReader(study.Take("stop"), faults);
        var solvers = SolverEntry.ReadAll(study);
        var options = study.Bind(new StudyOptions());
        var reuse =
            study.Take(ReuseReader.Key) is { } sources ? new ReuseReader(sources, folder, faults, EarlierRuns.Load) : null;
        study.Allow(["$schema"]);
        study.RefuseUnknown("the study", WhereItBelongs);
        if ((long)definitions.Count * solvers.Count * options.Runs is > StudyOptions.MostRuns and var count)
        {
            throw faults.Fatal(
                study.OriginOf("runs"), $"The study has {count} runs, and the limit is {StudyOptions.MostRuns}. Split it.");
        }

        Evaluation[][] known =
            [.. definitions.Select((definition, i) => folder.Stored?.KnownFor(i) ?? reuse?.For(definition) ?? [])];
        definitions =
            [.. definitions.Select((read, i) => read with { Problem = ReuseReader.StartingAtBest(read.Problem, known[i]) })];
        List<StudyProblem> problems =
        [
            .. Problems(definitions, stop, SolversOf(solvers, folder.Stored, faults)).Select((problem, i) => problem with
            {
                AvoidsRepeats = known[i].Length > 0 || RepeatRule.Applies(definitions[i], folder.Stored),
                Known = known[i],
            }),
        ];
        faults.ThrowIfAny();

        seed ??= options.Seed ?? JobReader.DrawSeed();
        var resolved =
            study.Map.With("problems", new ListNode(root.Origin, [.. definitions.Select(definition => definition.Resolved)]))
            .WithOptions(options with { Seed = seed });
        var submission = folder.Stored
            ?? Submission.Of(SubmissionKind.Study, resolved, folder, StudyDefaults.Of(problems, solvers)) with
            {
                Known = reuse is null ? null : [.. known.Select(Submission.Pack)],
            };
        return new Study(problems, [.. solvers.Select(entry => entry.Solver)], options.Runs, seed.Value, submission)
        {
            Warnings = faults.Warnings,
        };
    }

    /// <summary>Gives the solvers for a problem and its index. A stored study keeps those that it began with.</summary>
    private static Func<Problem, int, IEnumerable<Solver?>> SolversOf(
        List<SolverEntry> entries, Submission? stored, Faults faults)
    {
        if (stored is null)
        {
            return (problem, _) => entries.Select(entry => entry.Islands.For(problem, entry.Solver.Stop));
        }

        if (stored.Defaults is not { } defaults)
        {
            return (problem, _) => entries.Select(entry => entry.Islands.For(problem, entry.Solver.Stop, FirstEnsemble));
        }

        var readers = defaults.ReadSolvers(faults);
        return (problem, index) => entries.Select((entry, place) => entry.Islands.Reopen(
            readers[defaults.SolverIndices[(index * entries.Count) + place]], problem, entry.Solver.Stop));

        Solver FirstEnsemble(SearchSpace space, StopOptions stop) =>
            Format1Ensemble.For(space, stored.WithDefaultBudget(stop, space.Dimension));
    }

    private static List<StudyProblem> Problems(
        List<ProblemDefinition> definitions, StopReader stop, Func<Problem, int, IEnumerable<Solver?>> solversFor)
    {
        var problems = new List<StudyProblem>();
        var labels = new HashSet<string>();
        foreach (var definition in definitions)
        {
            var facts = ProblemFacts.Of(problems.Count, definition.Problem, definition.Objective, stop.For(definition.Problem));

            // Problems that differ in something else, such as their bounds, are told apart by a number.
            var distinct = facts;
            for (var number = 2; !labels.Add(distinct.Label); number++)
            {
                distinct = facts with { Name = $"{facts.Name}-{number}" };
            }

            Solver[] islands = [.. solversFor(definition.Problem, problems.Count).Select(solver => solver!)];
            problems.Add(new StudyProblem(distinct, facts.Label, definition.Problem, definition.Objective, islands));
        }

        return problems;
    }

    private static string? WhereItBelongs(string key) => key switch
    {
        "islands" or "migration" or "allocation" => "It belongs under a solver's name in 'solvers'.",
        "record" or "checkpoint_every" => "It is a job's key: a study stores each run when it ends, without its evaluations.",
        _ => OptionKey.NamesOf(typeof(StopOptions)).Contains(key) ? "It belongs under 'stop'." : null,
    };
}
