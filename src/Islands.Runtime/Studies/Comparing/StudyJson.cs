using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Islands.Runtime.Jobs;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Studies.Comparing;

/// <summary>A study's result as users' scripts read it: result.json, and the output of <c>--json</c>.</summary>
internal static class StudyJson
{
    private const int Format = 1;

    public static readonly JsonSerializerOptions Names = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    public static long SeedOf(Submission study) => (long)JsonNode.Parse(study.Text)!["seed"]!;

    public static string Of(RunSummary summary, long seed, StudyResults results) => ResultJson.Document(json =>
    {
        var comparison = results.Comparison;
        Write("format", Format);
        Write("id", summary.Id);
        Write("status", summary.Status);
        Write("error", summary.Error);
        Write("seed", seed);
        Write("seconds", Math.Round(summary.Seconds, 4));
        Write("runs", results.Rows.Count);
        Write("planned_runs", summary.Study?.Total);
        Write("evaluations", results.Rows.Sum(row => row.Evaluations));
        Write("failed_evaluations", results.Rows.Sum(row => row.FailedEvaluations));
        Write("solvers", comparison.Solvers);
        Write("friedman", comparison.Friedman);
        Write("problems", comparison.Problems);
        Write("targets", comparison.Targets);

        void Write<T>(string name, T value)
        {
            json.WritePropertyName(name);
            JsonSerializer.Serialize(json, value, Names);
        }
    });
}
