namespace Islands;

/// <summary>
/// An objective with state of its own, and the class that a job's <c>assembly</c> and <c>type</c> name. Each worker gets its
/// own instance, which one thread uses at a time, and which is disposed at the end if it is <see cref="IDisposable"/>.
/// </summary>
/// <remarks>
/// For a job, the class needs a public constructor that takes nothing, or one string: the path of the job's folder.
/// </remarks>
public interface IObjective
{
    /// <summary>Evaluates one point. An exception, a NaN or an output that is left unset makes it a failed evaluation.</summary>
    /// <param name="x">A value for each variable.</param>
    /// <param name="outputs">Gets the objectives, then the constraints, then the equalities.</param>
    /// <param name="cancellationToken">Signals that the run is ending, and that this evaluation will not count.</param>
    void Evaluate(ReadOnlySpan<double> x, Span<double> outputs, CancellationToken cancellationToken);
}
