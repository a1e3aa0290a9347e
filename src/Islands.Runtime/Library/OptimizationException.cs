namespace Islands;

/// <summary>
/// A run could not go on: every evaluation failed, the objective gave the wrong number of outputs, your algorithm threw, or the
/// folder could not be written. What a folder held can still be resumed.
/// </summary>
public sealed class OptimizationException : Exception
{
    internal OptimizationException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
