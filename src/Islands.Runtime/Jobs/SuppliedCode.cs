using Islands.Core.Algorithms;

namespace Islands.Runtime.Jobs;

/// <summary>
/// What a program that uses the library adds to a job: perhaps the objective, and algorithms that islands may name.
/// </summary>
internal sealed record SuppliedCode(ObjectiveReader? Objective, IReadOnlyList<AlgorithmEntry> Algorithms);
