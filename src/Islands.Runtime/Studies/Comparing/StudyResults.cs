using Islands.Analysis.Indicators;
using Islands.Core.Objectives;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Studies.Comparing;

/// <summary>The finished runs of a study, by solver, problem and run, and their comparison.</summary>
internal sealed record StudyResults(IReadOnlyList<StudyRow> Rows, Comparison Comparison)
{
    public static StudyResults Of(StoredRun study) => Of(study.Rows().Values.Select(StoredRow.Decode));

    public static StudyResults Of(IEnumerable<StudyRow> rows)
    {
        var ordered = rows.GroupBy(row => row.Problem.Index).SelectMany(runs => WithHypervolumes([.. runs]))
            .OrderBy(row => (row.SolverIndex, row.Problem.Index, row.Run)).ToArray();
        return new StudyResults(ordered, Comparison.Of(ordered));
    }

    /// <summary>Where a problem has no reference point of its own, its fronts share one beyond them all.</summary>
    private static IEnumerable<StudyRow> WithHypervolumes(StudyRow[] runs)
    {
        if (runs[0].Front is null)
        {
            return runs;
        }

        var facts = runs[0].Problem;
        var problem =
            new Problem(facts.Name, []) { Objectives = facts.Objectives, Sense = facts.Sense, Senses = facts.Senses ?? [] };
        var reference = FrontQuality.ReferenceFor(runs.SelectMany(run => run.Front!), problem);
        return runs.AsParallel().Select(run => run with { FrontQuality = FrontQuality.Of(run.Front!, problem, null, reference) });
    }
}
