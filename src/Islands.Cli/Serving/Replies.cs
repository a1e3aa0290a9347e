using Islands.Runtime.Summaries;

namespace Islands.Cli.Serving;

/// <summary>The JSON bodies of the frames that the engine sends.</summary>
internal static class Replies
{
    public static string Result(string result, string? report) => ResultJson.Document(json =>
    {
        json.WritePropertyName("result");
        json.WriteRawValue(result);
        json.WriteString("report", report);
    });

    public static string Error(bool isInput, IEnumerable<string> messages) => ResultJson.Document(json =>
    {
        json.WriteString("kind", isInput ? "input" : "failure");
        json.WriteTexts("messages", messages);
    });

    public static string Progress(OptimizationProgress progress) => ResultJson.Document(json =>
    {
        json.WriteNumber("evaluations", progress.Evaluations);
        if (progress.Budget is { } budget)
        {
            json.WriteNumber("budget", budget);
        }

        json.WriteNumber("seconds", Math.Round(progress.Elapsed.TotalSeconds, 4));
        if (progress.Best is { } best)
        {
            json.Write("x", best.X);
            json.Write("outputs", [best.Value, .. best.Constraints]);
            json.WriteBoolean("feasible", best.IsFeasible);
        }
    });
}
