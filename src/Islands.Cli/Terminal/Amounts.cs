using System.Globalization;

namespace Islands.Cli.Terminal;

/// <summary>Numbers and times as people read them.</summary>
internal static class Amounts
{
    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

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

    public static string Time(double seconds) => (long)seconds switch
    {
        < 60 => string.Create(CultureInfo.InvariantCulture, $"{Math.Round(seconds, seconds < 10 ? 2 : 0)} s"),
        < 3600 and var s => $"{s / 60} min {s % 60} s",
        < 86400 and var s => $"{s / 3600} h {s % 3600 / 60} min",
        var s => $"{s / 86400} d {s % 86400 / 3600} h",
    };

    /// <summary>A word of a command that the user is to type.</summary>
    public static string Quoted(string word) =>
        word.All(c => char.IsLetterOrDigit(c) || "/._-:,+@".Contains(c)) ? word : $"'{word.Replace("'", "'\\''")}'";
}
