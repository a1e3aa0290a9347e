using Islands.Core.Numerics;

namespace Islands.Core.Search;

/// <summary>All that an algorithm may know of a problem: continuous coordinates, with every objective minimised.</summary>
internal sealed record SearchSpace(Box Box)
{
    public int Dimension => Box.Dimension;

    /// <summary>False if the box only seeds the first population.</summary>
    public bool IsBounded { get; init; } = true;

    /// <summary>Bounds beyond the box, if that only seeds the search. See <see cref="WideBounds"/>.</summary>
    public Box? OuterLimits { get; init; }

    /// <summary>What no point may leave, if anything.</summary>
    public Box? Limits => IsBounded ? Box : OuterLimits;

    public int Objectives { get; init; } = 1;

    /// <summary>Whether one point may give another value each time.</summary>
    public bool IsNoisy { get; init; }

    /// <summary>Whether scores carry a violation.</summary>
    public bool IsConstrained { get; init; }

    /// <summary>How many constraints are met at 0 or below. With a penalty the search sees none.</summary>
    public int Inequalities { get; init; }

    /// <summary>How many are met within <see cref="Tolerance"/> of 0.</summary>
    public int Equalities { get; init; }

    public double Tolerance { get; init; }

    /// <summary>How many residuals come with each value, if it is a sum of squares or much like one.</summary>
    public int Residuals { get; init; }

    /// <summary>False if the residuals only show the value's curvature, and their squares do not add up to it.</summary>
    public bool AreResidualsExact { get; init; }

    /// <summary>The worst acceptable value of each objective, or none.</summary>
    public IReadOnlyList<double> Goals { get; init; } = [];

    /// <summary>The coordinates that are rounded to whole numbers before evaluation.</summary>
    public IReadOnlyList<int> Integers { get; init; } = [];

    /// <summary>Those of the integers whose values are words in no order.</summary>
    public IReadOnlyList<int> Choices { get; init; } = [];

    /// <summary>The coordinates that are the logarithms of whole numbers. They are not among the integers.</summary>
    public IReadOnlyList<int> LogIntegers { get; init; } = [];

    /// <summary>The user's known points. The first island evaluates them, and admits them as migrants.</summary>
    public IReadOnlyList<double[]> Start { get; init; } = [];
}
