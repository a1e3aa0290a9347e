namespace Islands.Runtime.Summaries;

/// <summary>A node's workers, and how many of them are evaluating for this run.</summary>
internal sealed record NodeWorkers(string Node, int Count, int Working);

/// <summary>An evaluation that has been running for far longer than the others took.</summary>
internal sealed record OverdueEvaluation(string Node, double[] X, double Seconds);

/// <summary>What a run has made of its workers, over all resumes.</summary>
/// <param name="Count">The workers that it has, or had last.</param>
/// <param name="BusySeconds">The time of all evaluations, including those still running.</param>
/// <param name="WorkerSeconds">The time of all workers, each counted for as long as the run had it.</param>
internal sealed record WorkerUse(int Count, double BusySeconds, double WorkerSeconds)
{
    /// <summary>Empty once the run has ended.</summary>
    public IReadOnlyList<NodeWorkers> Nodes { get; init; } = [];

    /// <summary>Islands evaluate a quick objective between their own steps, so no worker is busy or idle for long.</summary>
    public bool IsInPlace { get; init; }

    /// <summary>The share of the workers' time that went into evaluations.</summary>
    public double Busy => WorkerSeconds > 0 ? Math.Min(1, BusySeconds / WorkerSeconds) : 0;

    public int Working => Nodes.Sum(node => node.Working);
}
