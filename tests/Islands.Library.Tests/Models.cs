using System.Globalization;
using System.Runtime.InteropServices;

namespace Islands.Library.Tests;

/// <summary>An objective for jobs. It needs a data file, and a library that the tool does not have.</summary>
public sealed class ShiftedSphere(string folder) : IObjective
{
    private readonly double _shift =
        double.Parse(File.ReadAllText(Path.Combine(folder, "shift.txt")), CultureInfo.InvariantCulture);

    public void Evaluate(ReadOnlySpan<double> x, Span<double> outputs, CancellationToken cancellationToken)
    {
        Assert.Equal(1, outputs.Length);
        outputs[0] = x.ToArray().Sum(v => (v - _shift) * (v - _shift));
    }
}

/// <summary>An objective that needs native code. The test copies SQLite's library to that name.</summary>
public sealed class NativeModel : IObjective
{
    public void Evaluate(ReadOnlySpan<double> x, Span<double> outputs, CancellationToken cancellationToken) =>
        outputs[0] = Version() / 1_000_000;

    [DllImport("model", EntryPoint = "sqlite3_libversion_number")]
    private static extern int Version();
}

public sealed class NeedsArguments(int value) : IObjective
{
    public void Evaluate(ReadOnlySpan<double> x, Span<double> outputs, CancellationToken cancellationToken) => outputs[0] = value;
}
