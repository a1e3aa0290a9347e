using System.Text.Json;

namespace Islands.Runtime.Summaries;

internal static class RunWords
{
    /// <summary>An enum's member as results spell it, such as <c>evaluations_per_variable</c>.</summary>
    public static string Word<T>(this T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());
}
