using Islands.Core.Options;

namespace Islands.Core.Objectives;

/// <summary>The keys that say what a program, or .NET code, answers for a point.</summary>
internal record OutputOptions
{
    [Option("How many objectives the answer begins with.", Min = 1, Max = 1000)]
    public int Objectives { get; init; } = 1;

    [Option("How many residuals it begins with instead. The value is then the sum of their squares.", Min = 1, Max = 1e7)]
    public int? Residuals { get; init; }

    [Option("How many constraints follow them. Each is met when at most 0.", Min = 0, Max = 1e4)]
    public int Constraints { get; init; }

    [Option("How many equalities end the answer. Each is met within the tolerance of 0.", Min = 0, Max = 1e4)]
    public int Equalities { get; init; }

    [Option("Whether the objectives are to be small or large.")]
    public Sense Sense { get; init; }

    /// <summary>How many numbers an answer has.</summary>
    public int AnswerLength => (Residuals ?? Objectives) + Constraints + Equalities;

    public Problem ProblemOf(string name, IReadOnlyList<Variable> variables) =>
        new(name, variables) { Sense = Sense, Objectives = Objectives, Constraints = Constraints, Equalities = Equalities };
}
