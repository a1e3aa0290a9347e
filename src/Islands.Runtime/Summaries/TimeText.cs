using System.Globalization;

namespace Islands.Runtime.Summaries;

internal static class TimeText
{
    /// <summary>A length of time as people read it.</summary>
    public static string Of(double seconds) => (long)seconds switch
    {
        < 60 => string.Create(CultureInfo.InvariantCulture, $"{Math.Round(seconds, seconds < 10 ? 2 : 0)} s"),
        < 3600 and var s => $"{s / 60} min {s % 60} s",
        < 86400 and var s => $"{s / 3600} h {s % 3600 / 60} min",
        var s => $"{s / 86400} d {s % 86400 / 3600} h",
    };

    /// <summary>The time of one evaluation, which may be far under a second.</summary>
    public static string OfEvaluation(double seconds) => seconds switch
    {
        < 1e-3 => "under 1 ms",
        < 0.1 => string.Create(CultureInfo.InvariantCulture, $"{1e3 * seconds:0} ms"),
        _ => Of(seconds),
    };
}
