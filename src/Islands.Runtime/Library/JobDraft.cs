using Islands.Core.Algorithms;
using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Runtime.Jobs;
using Islands.Runtime.Jobs.Documents;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Library;

/// <summary>
/// What a program asked for, written as a job, so that the job reader alone checks it and fills in the defaults.
/// </summary>
internal sealed record JobDraft(MapNode Root, string Folder, SuppliedCode Code, Faults Faults)
{
    private static readonly Origin FromProblem = new(nameof(OptimizationProblem));
    private static readonly Origin FromOptions = new(nameof(OptimizerOptions));

    public static JobDraft Of(OptimizationProblem problem, Objective objective, OptimizerOptions options)
    {
        var faults = new Faults();
        var root = new MapNode(FromProblem, []).With("problem", Write(problem, faults));
        return new(Apply(options, root, faults), ".", CodeOf(objective, options.Algorithms), faults);
    }

    public static JobDraft Of(string path, OptimizerOptions options)
    {
        var faults = new Faults();
        var root = Section.Of(Document.Load(path, faults), "the job", faults).Map;
        return new(Apply(options, root, faults), JobFolder.Holding(path).Root, CodeOf(null, options.Algorithms), faults);
    }

    /// <param name="path">A job file, or null if <paramref name="keys"/> are the whole job.</param>
    /// <param name="keys">JSON whose keys take the place of the file's.</param>
    /// <param name="folder">Where relative paths start if there is no file.</param>
    /// <param name="objective">The objective, unless the job names one.</param>
    public static JobDraft Of(string? path, string keys, string folder, Objective? objective)
    {
        var faults = new Faults();
        var root = Section.Of(Document.Parse(keys, "job", faults, hasLines: false), "the job", faults).Map;
        if (path is null)
        {
            return new(root, folder, CodeOf(objective, []), faults);
        }

        var file = Section.Of(Document.Load(path, faults), "the job", faults).Map;
        return new(Merge(file, root), JobFolder.Holding(path).Root, CodeOf(objective, []), faults);
    }

    public static SuppliedCode CodeOf(Objective? objective, IReadOnlyList<CustomAlgorithm> algorithms)
    {
        var taken = AlgorithmCatalog.All.Select(entry => Spelling.Fold(entry.Name)).ToHashSet();
        AlgorithmEntry[] entries = [.. algorithms.Select(own => new AlgorithmEntry(own.Name, "", own.Defaults))];
        return algorithms.FirstOrDefault(algorithm => !taken.Add(Spelling.Fold(algorithm.Name))) is { } clash
            ? throw new InputException($"{FromOptions}: There is another algorithm named {Spelling.Quote(clash.Name)}.")
            : new(objective is null ? null : new CodeReader(objective), entries);
    }

    public JobDraft With(string key, DocumentNode value) => this with { Root = Root.With(key, value) };

    public JobDraft WithIsland(string island) => With("islands", Document.Parse(island, "algorithm", Faults, hasLines: false));

    /// <exception cref="InputException">The job is wrong.</exception>
    public Job Read()
    {
        var job = JobReader.Read(Root, new JobFolder(Folder), null, Faults, Code, EarlierRuns.Load);
        return job with { Submission = StoredCode.Mark(job.Submission, Code) };
    }

    private static MapNode Apply(OptimizerOptions options, MapNode root, Faults faults)
    {
        if (options.Settings is { } settings)
        {
            const string Source = nameof(OptimizerOptions.Settings);
            root = Merge(root, Section.Of(Document.Parse(settings, Source, faults), Source, faults).Map);
        }

        if (options.Algorithms.Count > 0 && root["islands"] is null)
        {
            root = root.With("islands", new ListNode(
                FromOptions, [.. options.Algorithms.Select(own => OptionBinding.Write(own.Name, FromOptions))]));
        }

        // Nobody could export what a run without a folder recorded. Only the standard errors of residuals need it.
        if (options.Folder is null && (root["problem"] as MapNode)?["residuals"] is null)
        {
            root = root.With("record", OptionBinding.Write(RecordMode.None, FromOptions));
        }

        var stop = Map(FromOptions, ("evaluations", options.Evaluations), ("target", options.Target), ("time", options.Time));
        root = Merge(root, Map(FromOptions, (ParallelKey.Name, options.Parallel)));
        return Merge(root, Map(FromOptions, ("seed", options.Seed), ("stop", stop.Entries.Count > 0 ? stop : null)));
    }

    /// <summary>Sections are merged key by key; any other value takes the place of the earlier one.</summary>
    private static MapNode Merge(MapNode job, MapNode changes, bool isTop = true) =>
        changes.Entries.Aggregate(job, (merged, entry) => merged.With(
            entry.Key.Text,
            isTop && (merged[entry.Key.Text], entry.Value) is (MapNode old, MapNode section)
                ? Merge(old, section, isTop: false)
                : entry.Value));

    private static MapNode Write(OptimizationProblem problem, Faults faults)
    {
        foreach (var same in problem.Variables.CountBy(variable => variable.Name).Where(name => name.Value > 1))
        {
            faults.Add(FromProblem, $"Two variables are named {Spelling.Quote(same.Key)}.");
        }

        Entry[] variables = [.. problem.Variables.Select(
            variable => new Entry(new(FromProblem, variable.Name, IsQuoted: true), Write(variable)))];
        return Map(
            FromProblem,
            ("name", problem.Name),
            ("variables", new MapNode(FromProblem, variables)),
            ("sense", problem.Maximize ? Sense.Maximize : Sense.Minimize),
            ("objectives", problem.Objectives),
            ("residuals", problem.Residuals == 0 ? null : problem.Residuals),
            ("constraints", problem.Constraints),
            ("equalities", problem.Equalities),
            ("start", problem.Start.Count > 0 ? WriteStart(problem) : null));
    }

    private static ListNode WriteStart(OptimizationProblem problem)
    {
        IReadOnlyList<string>?[] choices = [.. problem.Variables.Select(variable => variable.Choices)];
        return new(FromProblem, [.. problem.Start.Select(point => StartPoint.Write(point, choices, FromProblem))]);
    }

    private static DocumentNode Write(DecisionVariable variable) => variable switch
    {
        { Values: { } values } => Map(FromProblem, ("values", Numbers([.. values]))),
        { Choices: { } words } => Map(FromProblem, ("choices", Words(words))),
        { IsInteger: false, IsLogScaled: false, Step: null } => Numbers(variable.Lower, variable.Upper),
        _ => Map(
            FromProblem,
            ("bounds", Numbers(variable.Lower, variable.Upper)),
            ("integer", variable.IsInteger),
            ("scale", variable.IsLogScaled ? VariableScale.Log : VariableScale.Linear),
            ("step", variable.Step)),
    };

    private static ListNode Words(IEnumerable<string> words) =>
        new(FromProblem, [.. words.Select(word => OptionBinding.Write(word, FromProblem))]);

    private static ListNode Numbers(params double[] values) =>
        new(FromProblem, [.. values.Select(value => ScalarNode.Of(FromProblem, value))]);

    private static MapNode Map(Origin origin, params (string Key, object? Value)[] entries) => entries
        .Where(entry => entry.Value is not null)
        .Select(entry => (entry.Key, Value: entry.Value as DocumentNode ?? OptionBinding.Write(entry.Value!, origin)))
        .Aggregate(new MapNode(origin, []), (map, entry) => map.With(entry.Key, entry.Value));
}
