using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Islands.Core.Objectives;
using Islands.Core.Results;

namespace Islands.Runtime.Summaries;

/// <summary>The result as users' scripts read it: result.json, and the output of <c>--json</c>.</summary>
internal static class ResultJson
{
    public const string FileName = "result.json";

    private const int Format = 1;

    public static string Of(RunSummary summary) => Document(json =>
    {
        var outcome = summary.Outcome ?? new Outcome();
        json.WriteNumber("format", Format);
        json.WriteString("id", summary.Id);
        json.WriteString("status", summary.Status.Word());
        json.WriteString("stop_reason", outcome.StopReason?.Word());
        json.WriteString("error", summary.Error);
        json.WriteNumber("seed", summary.Seed);
        json.WriteNumber("seconds", Math.Round(summary.Seconds, 4));
        json.WriteNumber("evaluations", outcome.Evaluations);
        json.WriteNumber("failed_evaluations", outcome.FailedEvaluations);
        json.WriteNumber("reused_evaluations", outcome.ReusedEvaluations);
        json.Write("evaluations_to_target", outcome.EvaluationsToTarget);
        json.WriteObject("workers", summary.Workers, workers =>
        {
            json.WriteNumber("count", workers.Count);
            json.WriteNumber("busy", Math.Round(workers.Busy, 3));
        });
        if (summary.Problem is { } problem
            && (problem.OutputNames.Count > 0 || problem.Labels.Any(label => label.Name is not null)))
        {
            json.WriteCaptions(problem);
        }

        WriteAnswer(json, outcome, summary.Problem);
        summary.Fit?.WriteTo(json, summary.Problem!);
        json.WriteObject("failure", outcome.Failure, failure =>
        {
            json.Write("x", failure.X);
            json.WriteString("reason", failure.Reason);
        });
        json.WriteObjects("islands", outcome.Islands.Zip(summary.Places), pair => WriteIsland(json, pair.First, pair.Second));
        json.WriteString("digest", outcome.Digest);
    });

    /// <summary>One JSON object, with the properties that <paramref name="write"/> gives it.</summary>
    public static string Document(Action<Utf8JsonWriter> write)
    {
        using var stream = new MemoryStream();
        var options = new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(stream, options))
        {
            json.WriteStartObject();
            write(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(stream.ToArray()) + "\n";
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            write(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    /// <summary>The variables by name, with the words of choices.</summary>
    public static void WriteVariables(this Utf8JsonWriter json, Problem? problem, double[] point) =>
        json.WriteObject("variables", problem, named =>
        {
            foreach (var (variable, x) in named.Variables.Zip(point))
            {
                if (variable.Choices is null)
                {
                    json.Write(variable.Name, x);
                }
                else
                {
                    json.WriteString(variable.Name, variable.TextOf(x));
                }
            }
        });

    public static void WriteNamed(this Utf8JsonWriter json, string name, IEnumerable<string> names, IEnumerable<double> values)
    {
        json.WriteStartObject(name);
        foreach (var (key, value) in names.Zip(values))
        {
            json.Write(key, value);
        }

        json.WriteEndObject();
    }

    /// <summary>What the numbers in lists of values and of constraints are called.</summary>
    public static void WriteCaptions(this Utf8JsonWriter json, Problem problem)
    {
        json.WriteTexts("objective_names", problem.ObjectiveCaptions());
        json.WriteTexts("constraint_names", problem.ConditionCaptions());
    }

    public static void WriteTexts(this Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (var text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }

    private static void WritePoint(Utf8JsonWriter json, double[] x, Problem? problem)
    {
        json.Write("x", x);
        if (problem?.Variables.Any(variable => variable.Choices is not null) == true)
        {
            json.WriteVariables(problem, x);
        }
    }

    private static void WriteAnswer(Utf8JsonWriter json, Outcome outcome, Problem? problem)
    {
        if (outcome.Front is { } front)
        {
            json.WriteObjects("front", front, point =>
            {
                json.Write("values", point.Values);
                WritePoint(json, point.X, problem);
            });
            if (outcome.LeastViolating is [_, ..] nearest)
            {
                json.WriteObjects("least_violating", nearest, point =>
                {
                    json.Write("values", point.Values);
                    WritePoint(json, point.X, problem);
                    json.Write("violation", point.Violation);
                });
            }

            return;
        }

        json.WriteObject("best", outcome.Best, best =>
        {
            json.Write("value", best.Value);
            if (best.Repeats is not null)
            {
                json.Write("standard_error", best.StandardError);
                json.Write("repeats", best.Repeats);
            }

            json.Write("x", best.X);
            json.WriteVariables(problem, best.X);
            if (problem is { OutputNames.Count: > 0 })
            {
                json.WriteNamed("outputs", problem.OutputNames, best.NamedOutputs ?? []);
            }

            json.WriteBoolean("feasible", best.Feasible);
            json.Write("constraints", best.Constraints);
            json.Write("violations", best.Violations);
            json.WriteString("island", best.Island);
        });
        if (outcome.Optima is { } optima)
        {
            json.WriteObjects("optima", optima, optimum =>
            {
                json.Write("value", optimum.Values[0]);
                WritePoint(json, optimum.X, problem);
            });
        }
    }

    private static void WriteIsland(Utf8JsonWriter json, IslandOutcome island, IslandPlace place)
    {
        json.WriteString("name", island.Name);
        json.WriteString("algorithm", island.Algorithm);
        json.WriteString("node", place.Node);
        json.WriteNumber("evaluations", island.Evaluations);
        json.Write("best", island.Best);
        json.WriteNumber("improvements", island.Improvements);
        json.WriteNumber("migrants_accepted", island.MigrantsAccepted);
        json.WriteNumber("archive_members_received", island.ArchiveMembersReceived);
        json.WriteNumber("restarts", island.Restarts);
        json.WriteNumber("recoveries", place.Recoveries);
    }

    private static void WriteObject<T>(this Utf8JsonWriter json, string name, T? item, Action<T> write)
        where T : class
    {
        if (item is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartObject(name);
        write(item);
        json.WriteEndObject();
    }

    private static void Write(this Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(value is { } number ? Text(number) : "null");
    }

    // On one line, so that a point of a thousand variables does not take a thousand.
    public static void Write(this Utf8JsonWriter json, string name, double[] values)
    {
        json.WritePropertyName(name);
        json.WriteRawValue($"[{string.Join(", ", values.Select(Text))}]");
    }

    private static string Text(double value) => double.IsFinite(value)
        ? value.ToString(CultureInfo.InvariantCulture)
        : $"\"{value.ToString(CultureInfo.InvariantCulture)}\"";
}
