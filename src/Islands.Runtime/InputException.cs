namespace Islands.Runtime;

/// <summary>
/// Bad input from the user. Each fault is a whole message that names its cause, and its file and line if it has one.
/// </summary>
internal sealed class InputException(params IReadOnlyList<string> faults) : Exception(string.Join('\n', faults))
{
    public IReadOnlyList<string> Faults => faults;
}
