namespace Islands.Runtime;

/// <summary>
/// Good input that could not be carried out, such as a full disk or a cluster out of reach. The message is for the user.
/// </summary>
internal sealed class RunFailedException(string message, Exception? cause = null) : Exception(message, cause);
