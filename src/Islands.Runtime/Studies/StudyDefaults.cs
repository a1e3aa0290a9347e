using Islands.Core.Contracts;
using Islands.Runtime.Jobs;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Studies;

/// <summary>Writes out what each solver of a study is on each problem. Equal solvers are written once.</summary>
internal static class StudyDefaults
{
    public static StoredDefaults Of(IReadOnlyList<StudyProblem> problems, IReadOnlyList<SolverEntry> entries)
    {
        var texts = new OrderedDictionary<string, int>();
        var indices = new List<int>();

        // Writing is slow beside comparing, and thousands of problems mostly share a few solvers.
        var written = entries.Select(_ => new Dictionary<Solver, int>(new SolverComparer())).ToArray();
        var pairings = from problem in problems
                       let space = problem.Problem.CreateSpace()
                       from solver in problem.Solvers.Index()
                       select (solver.Index, solver.Item.WithDefaults(space));
        foreach (var (entry, solver) in pairings)
        {
            if (!written[entry].TryGetValue(solver, out var index))
            {
                var text = entries[entry].Islands.Write(solver).ToJson();
                texts.TryAdd(text, texts.Count);
                index = texts[text];
                written[entry].Add(solver, index);
            }

            indices.Add(index);
        }

        return new StoredDefaults([.. texts.Keys], indices, StopOptions.DefaultEvaluationsPerVariable);
    }

    private sealed class SolverComparer : IEqualityComparer<Solver>
    {
        public bool Equals(Solver? a, Solver? b) =>
            a!.Allocation == b!.Allocation
            && a.Islands.SequenceEqual(b.Islands)
            && a.Migration with { Links = null } == b.Migration with { Links = null }
            && (a.Migration.Links ?? []).SequenceEqual(b.Migration.Links ?? []);

        public int GetHashCode(Solver solver) => solver.Islands.Aggregate(0, HashCode.Combine);
    }
}
