using Islands.Core.Contracts;
using Islands.Core.Options;
using Islands.Runtime.Jobs;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Studies;

/// <summary>
/// One of a study's <c>solvers</c>: a job's islands, migration and allocation, and limits in place of the study's.
/// </summary>
internal sealed record SolverEntry(StudySolver Solver, SolverReader Islands)
{
    private static readonly string[] SharedStopKeys = ["target", "error"];

    /// <summary>Left out, there is one solver: the default ensemble.</summary>
    public static List<SolverEntry> ReadAll(Section study)
    {
        var parallel = ParallelKey.Read(study) ?? default;
        var solvers = study.Take("solvers")
            ?? new MapNode(study.Map.Origin, []).With("default", new MapNode(study.Map.Origin, []));
        if (solvers is MapNode { Entries: [_, ..] entries })
        {
            return [.. entries.Select(entry => Read(entry, study, parallel))];
        }

        study.Faults.Add(
            solvers, "'solvers' gives each solver under its name, one to a line, as in 'shade: { islands: [shade] }'.");
        return [];
    }

    private static SolverEntry Read(Entry entry, Section study, Parallelism parallel)
    {
        var faults = study.Faults;
        var name = entry.Key.Name("solvers", faults) ?? "";
        var title = $"the solver {Spelling.Quote(name)}";
        var section = Section.Of(entry.Value, title, faults);
        var islands = new SolverReader(section, inherited: parallel);
        var own = Section.Of(section.Take("stop"), "'stop'", faults).Map;
        section.RefuseUnknown(title, key => key is "algorithm" or "population" ? "It belongs under 'islands'." : null);
        foreach (var value in SharedStopKeys.Select(key => own[key]).OfType<DocumentNode>())
        {
            faults.Add(
                value,
                "A target or an error belongs in the study's own 'stop', so that success means the same for every solver.");
        }

        var merged = own.Entries.Where(key => !SharedStopKeys.Contains(Spelling.Fold(key.Key.Text)))
            .Aggregate(
                study.Take("stop") as MapNode ?? new MapNode(own.Origin, []), (stop, key) => stop.With(key.Key.Text, key.Value));
        return new SolverEntry(new StudySolver(name, new StopReader(merged, faults).Options), islands);
    }
}
