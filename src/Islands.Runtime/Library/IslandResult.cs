using Islands.Core.Results;

namespace Islands;

/// <summary>One island's part in a run.</summary>
public sealed class IslandResult
{
    internal IslandResult(IslandOutcome island) =>
        (Name, Algorithm, Evaluations, BestValue, MigrantsAccepted, Restarts) =
        (island.Name, island.Algorithm, island.Evaluations, island.Best, island.MigrantsAccepted, island.Restarts);

    /// <summary>Such as <c>shade-1</c>.</summary>
    public string Name { get; }

    /// <summary>Such as <c>shade</c>.</summary>
    public string Algorithm { get; }

    /// <summary>The evaluations that it spent.</summary>
    public long Evaluations { get; }

    /// <summary>The value of the best point that it evaluated itself, if any succeeded.</summary>
    public double? BestValue { get; }

    /// <summary>The migrants that its algorithm had a use for.</summary>
    public long MigrantsAccepted { get; }

    /// <summary>How often it started afresh.</summary>
    public long Restarts { get; }
}
