using Islands.Core.Objectives;
using Islands.Problems.Fitting;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Jobs;

/// <summary>Reads a job's <c>problem</c>, or one of a study's <c>problems</c>.</summary>
internal static class ProblemReader
{
    /// <summary>
    /// The problem, or null if faults leave too little of it to check the islands against. Nothing is evaluated.
    /// </summary>
    public static ProblemDefinition? Read(DocumentNode node, JobFolder folder, Faults faults, ObjectiveReader? supplied = null)
    {
        var section = Section.Of(node, "the problem", faults);
        if (node is not MapNode)
        {
            return null;
        }

        var options = section.Bind(new ProblemOptions());
        var name = options.Name is null ? null : section.Take("name")!.Name("name", faults);
        var (start, goals, penalty) =
            (section.Take("start"), section.Take("goals"), ReadPenalty(section.Take("penalty"), faults));
        var tolerance = section.Take(ToleranceReader.Key);
        var definition = supplied is null ? ReadObjective(section, folder) : supplied.Read(section, "", folder);
        section.RefuseUnknown("the problem", WhereItBelongs);
        definition = definition is null ? null : WithResiduals(definition, section);
        if (definition is not var (problem, _, resolved))
        {
            return null;
        }

        problem = ToleranceReader.Read(section, problem) with
        {
            Name = name ?? problem.Name,
            Optimum = options.Optimum ?? problem.Optimum,
            IsUnbounded = options.Unbounded,
            IsNoisy = options.Noisy,
            Penalty = penalty,
            Goals = goals is null ? [] : ReadGoals(goals, problem.Objectives, faults),
        };
        if (start is not null)
        {
            var before = faults.Count;
            var points = StartReader.Read(start, problem.Variables, !problem.IsUnbounded, folder, faults);
            problem = problem with { Start = faults.Count == before ? points : [] };
            resolved = resolved.With("start", StartPoint.Write(problem.Start, problem.Variables, start.Origin));
        }

        if (problem.Variables.All(variable => variable.IsPinned))
        {
            faults.Add(
                section.Take("variables") ?? section.Take("bounds") ?? node,
                "Every variable is pinned, so there is nothing to search.");
            return null;
        }

        definition = definition with { Problem = problem, Resolved = resolved };

        // A stored job has what was chosen written out.
        return tolerance is null && folder.Stored is null && faults.Count == 0
            ? ToleranceReader.SuitToUnits(definition, section)
            : definition;
    }

    private static ProblemDefinition? ReadObjective(Section section, JobFolder folder)
    {
        var kinds = ObjectiveReader.All.SelectMany(reader => reader.Keys.Select(key => (Reader: reader, Key: key))).ToArray();
        var given = kinds.Where(kind => section.Take(kind.Key) is not null).OrderBy(kind => section.OriginOf(kind.Key).Line)
            .DistinctBy(kind => kind.Reader).ToArray();

        // One kind's key may go with another, as formulas over a program's outputs do.
        given = Array.FindAll(given, kind => !given.Any(other => other.Reader.Companions.Contains(kind.Key)));
        foreach (var (reader, key) in given.Skip(1))
        {
            section.Faults.Add(
                section.OriginOf(key), $"A problem has one objective key, and this one has both '{given[0].Key}' and '{key}'.");
            section.Allow(reader.Companions);
        }

        if (given is [var chosen, ..])
        {
            return chosen.Reader.Read(section, chosen.Key, folder);
        }

        string[] keys = [.. kinds.Select(kind => kind.Key)];
        VariableReader.Read(section, section.Bind(new DimensionOptions()).Dimension, defaults: []);
        section.RefuseMissing($"The problem needs an objective: one of {string.Join(", ", keys)}.", keys);
        section.Allow(ObjectiveReader.All.SelectMany(reader => reader.Companions));
        return null;
    }

    /// <summary>With <c>residuals</c>, the value is the sum of the squares of what a program or .NET code answers.</summary>
    private static ProblemDefinition WithResiduals(ProblemDefinition definition, Section section)
    {
        // The objective's reader has reported a wrong count, or the key if it does not take one.
        if (section.Map["residuals"] is null
            || Section.Of(section.Map, "", new Faults()).Bind(new OutputOptions()).Residuals is not { } count)
        {
            return definition;
        }

        var problem = definition.Problem;
        if (problem is not { Objectives: 1, Sense: Sense.Minimize })
        {
            section.Faults.Add(
                section.OriginOf("residuals"),
                "The sum of the squared 'residuals' is the one objective, and is minimised. Leave out 'objectives' and 'sense'.");
        }

        return definition with
        {
            Problem = problem.WithResiduals(count),
            Objective = new ResidualObjective(definition.Objective, count, problem.Constraints + problem.Equalities),
        };
    }

    private static string? WhereItBelongs(string key)
    {
        var owners = ObjectiveReader.All.Where(reader => reader.Companions.Contains(key))
            .SelectMany(reader => reader.Keys)
            .Select(owner => owner == "builtin" ? "a builtin that takes it (see 'islands list')" : $"'{owner}'")
            .ToArray();
        return owners.Length > 0 ? $"It goes with {string.Join(" or ", owners)}."
            : JobReader.Keys.Contains(key) ? "It belongs beside 'problem', not inside it."
            : null;
    }

    private static Penalty? ReadPenalty(DocumentNode? node, Faults faults)
    {
        var section = Section.Of(node, "the penalty", faults);
        var options = section.Bind(new PenaltyOptions());
        if (node is MapNode && section.Take("weight") is null)
        {
            section.RefuseMissing("The penalty needs a 'weight'.", "weight");
        }

        section.RefuseUnknown("the penalty");
        return options.Weight is { } weight ? new Penalty(options.Form, weight) : null;
    }

    private static double[] ReadGoals(DocumentNode node, int objectives, Faults faults)
    {
        var count = node.AsList().Count == 1 ? 1 : objectives;
        var goals = node.Numbers("goals", count, $"one number, or one for each of the {objectives} objectives", faults) ?? [];
        return goals is [var goal] ? [.. Enumerable.Repeat(goal, objectives)] : goals;
    }
}
