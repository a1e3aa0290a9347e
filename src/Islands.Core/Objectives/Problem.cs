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
/// constraints (met when at most 0), and the equalities (met within the tolerance of 0).
/// </summary>
internal sealed record Problem(string Name, IReadOnlyList<Variable> Variables)
{
    public const double DefaultTolerance = 1e-4;

    public Sense Sense { get; init; }

    public int Objectives { get; init; } = 1;

    public int Constraints { get; init; }

    public int Equalities { get; init; }

    public double Tolerance { get; init; } = DefaultTolerance;

    public Penalty? Penalty { get; init; }

    /// <summary>The worst acceptable value of each objective, or none.</summary>
    public IReadOnlyList<double> Goals { get; init; } = [];

    public bool IsUnbounded { get; init; }

    /// <summary>Known points, with a value for every variable.</summary>
    public IReadOnlyList<double[]> Start { get; init; } = [];

    /// <summary>The known best value. It is for the stop rule and statistics alone.</summary>
    public double? Optimum { get; init; }

    public int Outputs => Objectives + Constraints + Equalities;

    /// <summary>The factor between a value in the user's sign and a minimised one.</summary>
    public double Sign => Sense == Sense.Maximize ? -1 : 1;

    public VariableMap CreateMap() => new(Variables, !IsUnbounded, Start);

    public SearchSpace CreateSpace()
    {
        var map = CreateMap();
        return new SearchSpace(map.Box)
        {
            IsBounded = !IsUnbounded,
            Objectives = Objectives,
            IsConstrained = Constraints + Equalities > 0 && Penalty is null,
            Goals = [.. Goals.Select(goal => Sign * goal)],
            Integers = map.Integers,
            Start = [.. Start.Select(map.Encode)],
        };
    }
}
