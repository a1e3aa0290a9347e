namespace Islands.Core.Objectives;

/// <summary>One of the user's variables, in the user's units. Variables given by dimension are named x[1] to x[n].</summary>
internal sealed record Variable(string Name, double Lower, double Upper, bool IsInteger = false, bool IsLogScaled = false)
{
    public bool IsPinned => Lower == Upper;
}
