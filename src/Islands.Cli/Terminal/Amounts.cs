using System.Globalization;
using Islands.Core.Results;
using Islands.Runtime.Summaries;

namespace Islands.Cli.Terminal;

/// <summary>Numbers and times as people read them.</summary>
internal static class Amounts
{
    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Counted(long count, string one, string? many = null) =>
        $"{Count(count)} {(count == 1 ? one : many ?? one + "s")}";

    public static string Value(double? value, int digits = 6) =>
        value?.ToString($"G{digits}", CultureInfo.InvariantCulture).Replace('E', 'e') ?? "-";

    public static string Share(double share) => string.Create(CultureInfo.InvariantCulture, $"{100 * share:0}%");

    public static string Rate(double perSecond) => perSecond switch
    {
        >= 999_500 => $"{Value(perSecond / 1e6, 3)}M/s",
        >= 999.5 => $"{Value(perSecond / 1e3, 3)}k/s",
        >= 0.1 => $"{Value(perSecond, 3)}/s",
        _ => $"{Value(perSecond * 3600, 3)}/h",
    };

    public static string Time(double seconds) => TimeText.Of(seconds);

    /// <summary>A best value, marked if its point misses the constraints or a goal.</summary>
    public static string Best(double? value, double violation) => (value, violation) switch
    {
        // A point that breaks a constraint on its variables is not simulated, and has no value.
        ({ } number, not 0) when double.IsInfinity(number) => "(infeasible)",
        (_, > 0) => $"{Value(value)} (infeasible by {Value(violation, 3)})",
        _ => Value(value),
    };

    public static string Best(IslandOutcome island) => Best(island.Best, island.Violation);

    public static string Best(BestPoint? best) => best is { Feasible: false } && best.Violations.Sum() == 0
        ? $"{Value(best.Value)} (misses the goal)"
        : Best(best?.Value, best?.Violations.Sum() ?? 0);

    /// <summary>A word of a command that the user is to type.</summary>
    public static string Quoted(string word) =>
        word.All(c => char.IsLetterOrDigit(c) || "/._-:,+@".Contains(c)) ? word : $"'{word.Replace("'", "'\\''")}'";
}
