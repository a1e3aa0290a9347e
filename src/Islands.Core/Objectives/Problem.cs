using Islands.Core.Search;

namespace Islands.Core.Objectives;

internal enum Sense
{
    Minimize,
    Maximize,
}

internal enum PenaltyForm
{
    Exact,
    Quadratic,
}

internal sealed record Penalty(PenaltyForm Form, double Weight);

/// <summary>
/// A problem in the user's terms. An evaluation gives <see cref="Outputs"/> numbers: the objectives in the user's sign, the
/// constraints (met when at most 0), the equalities (met within the tolerance of 0), the residuals, and the named outputs.
/// </summary>
internal sealed record Problem(string Name, IReadOnlyList<Variable> Variables)
{
    public const double DefaultTolerance = 1e-4;

    /// <summary>Every evaluation carries its residuals to the other islands and to the disk, so they must be few.</summary>
    public const int MostResiduals = 256;

    /// <summary>The sense of the first objective, and of the others too unless <see cref="Senses"/> lists them.</summary>
    public Sense Sense { get; init; }

    // A stored summary that lacks one of the later lists gives it as null.

    /// <summary>Each objective's sense where they differ, and otherwise none.</summary>
    public IReadOnlyList<Sense> Senses { get; init => field = value ?? []; } = [];

    public int Objectives { get; init; } = 1;

    public int Constraints { get; init; }

    public int Equalities { get; init; }

    /// <summary>At most <see cref="MostResiduals"/>. They guide the search; the value is still the first output.</summary>
    public int Residuals { get; init; }

    /// <summary>
    /// False if the value is not the sum of their squares: the loss is another, or many residuals were folded into fewer.
    /// </summary>
    public bool AreResidualsExact { get; init; }

    /// <summary>The names of a simulator's own results, which are recorded but not searched on.</summary>
    public IReadOnlyList<string> OutputNames { get; init => field = value ?? []; } = [];

    /// <summary>For the objectives, the constraints and the equalities in turn, if they are formulas. Otherwise none.</summary>
    public IReadOnlyList<Label> Labels { get; init => field = value ?? []; } = [];

    /// <summary>
    /// The constraints and equalities on variables alone, counted together from 0. A point that breaks one is ruled out: it is
    /// not simulated, and all its other outputs are NaN.
    /// </summary>
    public IReadOnlyList<int> Preconditions { get; init => field = value ?? []; } = [];

    public double Tolerance { get; init; } = DefaultTolerance;

    /// <summary>
    /// Each equality's own tolerance where they differ, and otherwise none. The search sees each equality in the unit that makes
    /// its tolerance the common one.
    /// </summary>
    public IReadOnlyList<double> Tolerances { get; init => field = value ?? []; } = [];

    public Penalty? Penalty { get; init; }

    /// <summary>The worst acceptable value of each objective, or none.</summary>
    public IReadOnlyList<double> Goals { get; init; } = [];

    /// <summary>One point may give another value each time, so repeats are worth paying for.</summary>
    public bool IsNoisy { get; init; }

    public bool IsUnbounded { get; init; }

    /// <summary>Known points, with a value for every variable.</summary>
    public IReadOnlyList<double[]> Start { get; init; } = [];

    /// <summary>The known best value. It is for the stop rule and statistics alone.</summary>
    public double? Optimum { get; init; }

    public int Outputs => Objectives + Constraints + Equalities + Residuals + OutputNames.Count;

    /// <summary>The factor between the first objective in the user's sign and a minimised one.</summary>
    public double Sign => Sense == Sense.Maximize ? -1 : 1;

    public double SignOf(int objective) => (Senses.Count == 0 ? Sense : Senses[objective]) == Sense.Maximize ? -1 : 1;

    public double ToleranceOf(int equality) => Tolerances.Count == 0 ? Tolerance : Tolerances[equality];

    /// <summary>The name that the job gives to the objective, constraint or equality at this place among the outputs.</summary>
    public string? NameOf(int output) => output < Labels.Count ? Labels[output].Name : null;

    /// <summary>What people read for an objective: its name, its formula if that is short, or else f1, f2 and so on.</summary>
    public string ObjectiveCaption(int objective) => Labels.ElementAtOrDefault(objective)?.Caption ?? $"f{objective + 1}";

    /// <summary>The same for a constraint or an equality, counted together from 0.</summary>
    public string ConditionCaption(int condition) => Labels.ElementAtOrDefault(Objectives + condition)?.Caption
        ?? (condition < Constraints ? $"constraint {condition + 1}" : $"equality {condition - Constraints + 1}");

    public string[] ObjectiveCaptions() => [.. Enumerable.Range(0, Objectives).Select(ObjectiveCaption)];

    public string[] ConditionCaptions() => [.. Enumerable.Range(0, Constraints + Equalities).Select(ConditionCaption)];

    public VariableMap CreateMap() => new(Variables, !IsUnbounded, Start);

    public SearchSpace CreateSpace()
    {
        var map = CreateMap();
        return new SearchSpace(map.Box)
        {
            IsBounded = !IsUnbounded,
            IsNoisy = IsNoisy,
            Objectives = Objectives,
            IsConstrained = Constraints + Equalities > 0 && Penalty is null,
            Inequalities = Penalty is null ? Constraints : 0,
            Equalities = Penalty is null ? Equalities : 0,
            Tolerance = Tolerance,
            Residuals = Penalty is null ? Residuals : 0,
            AreResidualsExact = AreResidualsExact,
            Goals = [.. Goals.Select((goal, m) => SignOf(m) * goal)],
            Integers = map.Integers,
            Choices = map.Choices,
            LogIntegers = map.LogIntegers,
            Start = [.. Start.Select(map.Encode)],
        };
    }
}
