using System.Text.Json.Serialization;
using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Problems.Builtins;
using Islands.Problems.Suites;

namespace Islands.Runtime.Studies;

/// <summary>
/// What the statistics need of a problem. Rows carry it, so that a study can be compared without its objectives' files.
/// </summary>
/// <param name="Index">Its place among the study's problems, from 0.</param>
/// <param name="Name">The user's name for it, or else the built-in name.</param>
/// <param name="Dimension">The number of its variables.</param>
internal sealed record ProblemFacts(int Index, string Name, int Dimension)
{
    public string? Builtin { get; init; }

    public int? Function { get; init; }

    public int? Instance { get; init; }

    /// <summary>The kind of function, within its suite.</summary>
    public string? Group { get; init; }

    public Sense Sense { get; init; }

    /// <summary>Each objective's sense, if they differ.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Sense>? Senses { get; init; }

    public int Objectives { get; init; }

    public double? Optimum { get; init; }

    /// <summary>Whether the study's stop has a target or an error.</summary>
    public bool HasTarget { get; init; }

    /// <summary>The error at which the study stops a run.</summary>
    public double? StopError { get; init; }

    [JsonIgnore]
    public double Sign => Sense == Sense.Maximize ? -1 : 1;

    /// <summary>Such as "bbob f3 i1 10-D".</summary>
    [JsonIgnore]
    public string Label =>
        $"{Name}{(Function is null ? "" : $" f{Function}")}{(Instance is null ? "" : $" i{Instance}")} {Dimension}-D";

    public static ProblemFacts Of(int index, Problem problem, Objective objective, StopOptions stop)
    {
        var builtin = objective as Builtin;
        var facts = new ProblemFacts(index, problem.Name, problem.Variables.Count)
        {
            Sense = problem.Sense,
            Senses = problem.Senses.Count > 0 ? problem.Senses : null,
            Objectives = problem.Objectives,
            Optimum = problem.Optimum,
            HasTarget = stop.Target is not null || stop.Error is not null,
            StopError = stop.Error,
        };
        facts = builtin?.Options switch
        {
            BbobOptions suite =>
                facts with { Builtin = "bbob", Function = suite.Function, Instance = suite.Instance, Group = suite.Group },
            Cec2015Options suite => facts with { Builtin = "cec2015", Function = suite.Function, Group = suite.Group },
            _ => facts with { Builtin = builtin?.Problem.Name },
        };
        return problem.Name == builtin?.Problem.Name ? facts with { Name = facts.Builtin! } : facts;
    }

    public double? ErrorOf(double? value) => (Sign * value) - (Sign * Optimum);
}
