namespace Islands.Runtime.Execution.Messages;

// To a run's supervisor.

/// <summary>The time that an island has spent on evaluating in place since it last said so.</summary>
internal sealed record EvaluatedInPlace(double Seconds) : IMessage;

/// <summary>A point that a worker has been on for long. It is sent again and again for as long as that lasts.</summary>
/// <param name="Node">The worker's node.</param>
/// <param name="X">The first point of the worker's call that has no answer.</param>
/// <param name="Seconds">How long it has been so.</param>
/// <param name="Unanswered">The points of the call that have no answer, this one included.</param>
internal sealed record StillEvaluating(NodeId Node, double[] X, double Seconds, int Unanswered) : IMessage;

// Between a study's supervisor and its hosts.

/// <summary>No run of the study waits for a worker, so the slow ones that are under way may use those that are free.</summary>
internal sealed record WorkersAreSpare : IMessage;

/// <summary>
/// Points of a study's run, which the supervisor passes on to a free worker. The first of them gives up the run's own worker.
/// Answered with <see cref="Worked"/>.
/// </summary>
internal sealed record RowWork(int Row, int Problem, double[] Points) : IMessage;
