namespace Islands.Runtime.Execution.Supervision;

/// <summary>How many seeds a cluster is configured with, and how many of them it takes to form it.</summary>
internal sealed record Quorum(int Seeds, int Needed);
