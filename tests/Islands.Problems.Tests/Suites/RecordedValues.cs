using Islands.Problems.Suites;
using Islands.Problems.Tests.Builtins;

namespace Islands.Problems.Tests.Suites;

/// <summary>
/// Values that our own code computed while it matched the reference values. They hold the suites to that where the outside data
/// is absent, so a row changes only if the reference tests show it to be wrong.
/// </summary>
internal static class RecordedValues
{
    /// <summary>The rows of a table in this folder whose first column is the function.</summary>
    public static double[][] Rows(string table, int function) =>
    [
        .. Evaluation.ReadRows(Repository.PathOf($"tests/Islands.Problems.Tests/Suites/{table}"))
            .Where(row => row[0] == function),
    ];

    /// <summary>A point that differs from the centre by up to the radius in each coordinate.</summary>
    public static double[] Around(double[] centre, double radius, int seed) =>
        [.. LegacyRandom.Uniform(centre.Length, seed).Select((u, i) => centre[i] + (radius * ((2 * u) - 1)))];
}
