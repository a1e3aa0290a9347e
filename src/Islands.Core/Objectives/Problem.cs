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

    public Sense Sense { get; init; }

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
    public IReadOnlyList<string> OutputNames { get; init; } = [];

    public double Tolerance { get; init; } = DefaultTolerance;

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

    /// <summary>The factor between a value in the user's sign and a minimised one.</summary>
    public double Sign => Sense == Sense.Maximize ? -1 : 1;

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
            Goals = [.. Goals.Select(goal => Sign * goal)],
            Integers = map.Integers,
            Choices = map.Choices,
            Start = [.. Start.Select(map.Encode)],
        };
    }
}
