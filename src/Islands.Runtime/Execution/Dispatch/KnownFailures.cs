using System.Text.RegularExpressions;

namespace Islands.Runtime.Execution.Dispatch;

/// <summary>
/// The kinds of failure that several nodes have agreed on. Reasons that differ only in their numbers are of one kind.
/// </summary>
internal sealed partial class KnownFailures
{
    private const int MostKinds = 1000;

    private readonly HashSet<string> _kinds = [];

    public bool HasAny => _kinds.Count > 0;

    public bool Has(string reason) => _kinds.Contains(KindOf(reason));

    public void Add(string reason)
    {
        if (_kinds.Count < MostKinds)
        {
            _kinds.Add(KindOf(reason));
        }
    }

    private static string KindOf(string reason) => Number().Replace(reason, "");

    [GeneratedRegex(@"\s*[-+]?\d[\d.]*([eE][-+]?\d+)?")]
    private static partial Regex Number();
}
