using Islands.Core.Numerics;

namespace Islands.Core.Search;

/// <summary>All that an algorithm may know of a problem: continuous coordinates, with every objective minimised.</summary>
internal sealed record SearchSpace(Box Box)
{
    public int Dimension => Box.Dimension;

    /// <summary>False if the box only seeds the first population.</summary>
    public bool IsBounded { get; init; } = true;

    public int Objectives { get; init; } = 1;

    /// <summary>Whether scores carry a violation.</summary>
    public bool IsConstrained { get; init; }

    /// <summary>The worst acceptable value of each objective, or none.</summary>
    public IReadOnlyList<double> Goals { get; init; } = [];

    /// <summary>The coordinates that are rounded to whole numbers before evaluation.</summary>
    public IReadOnlyList<int> Integers { get; init; } = [];

    /// <summary>The user's known points. The first island evaluates them, and admits them as migrants.</summary>
    public IReadOnlyList<double[]> Start { get; init; } = [];
}
