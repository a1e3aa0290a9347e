using Islands.Core.Algorithms;
using Islands.Core.Algorithms.Swarms;
using Islands.Core.Objectives;
using Islands.Runtime.Jobs.Documents;
using Islands.Runtime.UserCode.Adapters;

namespace Islands.Runtime.Jobs;

/// <summary>
/// A stored job cannot hold a program's code, so its key <c>code</c> says what was supplied. With stand-ins for that, the tool
/// can read the run's checkpoints, though it cannot go on from them.
/// </summary>
internal static class StoredCode
{
    public const string Key = "code";

    private const string LnrKind = "lnr";

    /// <summary>The objective of a job that cannot be run here.</summary>
    public static Objective Absent { get; } = new AbsentObjective();

    public static MapNode Parse(Submission submission) => (MapNode)submission.Parse(new Faults());

    /// <summary>The submission with a note of the code that it needs, if it needs any.</summary>
    public static Submission Mark(Submission submission, SuppliedCode code)
    {
        if (code is { Objective: null, Algorithms: [] })
        {
            return submission;
        }

        var origin = new Origin(Key);
        var kinds = code.Algorithms.Aggregate(
            new MapNode(origin, []),
            (map, entry) =>
                map.With(entry.Name, OptionBinding.Write(entry.Defaults is SuppliedLnrOptions ? LnrKind : "ask-tell", origin)));
        var note = new MapNode(origin, []).With("objective", OptionBinding.Write(code.Objective is not null, origin))
            .With("algorithms", kinds);
        return submission with { Text = $"{submission.Text[..^1]},\"{Key}\":{note.ToJson()}}}" };
    }

    /// <summary>Opens a stored job with the program's code.</summary>
    public static Job Open(Submission submission, string folder, SuppliedCode code)
    {
        var root = Parse(submission);
        root = root with { Entries = [.. root.Entries.Where(entry => entry.Key.Text != Key)] };
        return JobReader.Read(root, new JobFolder(folder, submission), null, new Faults(), code);
    }

    /// <summary>Opens a stored job without the code that its note lists.</summary>
    public static Job OpenWithout(MapNode note, Submission submission, string folder)
    {
        AlgorithmEntry[] algorithms =
        [
            .. from entry in (note["algorithms"] as MapNode)?.Entries ?? []
               let name = entry.Key.Text
               select new AlgorithmEntry(name, "", entry.Value is ScalarNode { Text: LnrKind }
                   ? new SuppliedLnrOptions(name, () => new AbsentAlgorithm())
                   : new SuppliedAlgorithmOptions(name, _ => new AbsentAlgorithm())),
        ];
        var objective = note["objective"] is ScalarNode { Text: "true" } ? new CodeReader(Absent) : null;
        return Open(submission, folder, new(objective, algorithms)) with { Objective = Absent };
    }

    private sealed class AbsentObjective : Objective
    {
        public const string Reason =
            "This run was started by a Python or .NET program, and its objective or one of its algorithms is that program's "
            + "code. To continue it, run the program again with the same Folder, or in Python the same 'out'. "
            + "'islands report' and 'islands export' can read it.";

        public override string FindObstacle() => Reason;

        public override IWorker StartWorker(WorkerSite site) => throw new ObjectiveException(Reason);
    }

    private sealed class AbsentAlgorithm : LnrRule, IIslandAlgorithm
    {
        private static ObjectiveException Missing => new(AbsentObjective.Reason);

        public override void Restore(BinaryReader reader) => reader.BaseStream.Seek(0, SeekOrigin.End);

        public override void Save(BinaryWriter writer) => throw Missing;

        public override void DrawA(Random random, Span<double> a) => throw Missing;

        public override void WriteC(LnrSwarm swarm, int point, Span<double> c) => throw Missing;

        public IReadOnlyList<double[]> Ask() => throw Missing;

        public void Tell(IReadOnlyList<ScoredPoint> points) => throw Missing;

        public bool Admit(ScoredPoint migrant) => throw Missing;

        internal override Moments[] SampleMoments() => [];
    }
}
