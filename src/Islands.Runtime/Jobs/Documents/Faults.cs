namespace Islands.Runtime.Jobs.Documents;

/// <summary>Collects what is wrong with a file, so that the user hears all of it at once.</summary>
internal sealed class Faults
{
    private const int Most = 100;

    private readonly List<(Origin Origin, string Message)> _faults = [];
    private readonly List<string> _warnings = [];

    /// <summary>
    /// Grows with every fault, also one that was reported before, so a reader can tell whether its own part had any.
    /// </summary>
    public int Count { get; private set; }

    /// <summary>What the user should hear of, though it does not stop the job.</summary>
    public IReadOnlyList<string> Warnings => [.. _warnings.Distinct()];

    public void Warn(Origin origin, string message) => _warnings.Add($"{origin}: {message}");

    public void Add(DocumentNode node, string message) => Add(node.Origin, message);

    /// <exception cref="InputException">There are so many faults that reading on would not help.</exception>
    public void Add(Origin origin, string message)
    {
        Count++;
        if (!_faults.Contains((origin, message)))
        {
            _faults.Add((origin, message));
        }

        if (_faults.Count == Most)
        {
            throw new InputException([.. Messages(), $"Reading stopped after {Most} errors."]);
        }
    }

    /// <summary>The exception for a fault after which nothing more can be read. It carries the earlier ones too.</summary>
    public InputException Fatal(Origin origin, string message)
    {
        Add(origin, message);
        return new InputException(Messages());
    }

    public void ThrowIfAny()
    {
        if (Count > 0)
        {
            throw new InputException(Messages());
        }
    }

    private string[] Messages() =>
    [
        .. _faults.GroupBy(fault => fault.Origin.Source)
            .SelectMany(source => source.OrderBy(fault => fault.Origin.Line))
            .Select(fault => $"{fault.Origin}: {fault.Message}"),
    ];
}
