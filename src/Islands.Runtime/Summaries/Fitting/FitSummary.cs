using System.Text.Json;
using Islands.Core.Objectives;

namespace Islands.Runtime.Summaries.Fitting;

/// <summary>How well a fit's best point is known.</summary>
/// <param name="Rss">The sum of squared residuals, each divided by its sigma, whatever the loss.</param>
/// <param name="Rows">The number of residuals.</param>
/// <param name="DegreesOfFreedom">The rows less the variables that are not pinned.</param>
/// <param name="StandardErrors">One for each variable; null where it has none.</param>
internal sealed record FitSummary(double Rss, int Rows, int DegreesOfFreedom, double?[] StandardErrors)
{
    /// <summary>Among the variables that have a standard error, in their order.</summary>
    public double[][] Correlations { get; init; } = [];

    public int RowsLeftOut { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public FitPicture? Picture { get; init; }

    /// <summary>The names of the rows and columns of <see cref="Correlations"/>.</summary>
    public string[] CorrelatedIn(Problem problem) =>
        [.. problem.Variables.Where((_, j) => StandardErrors[j] is not null).Select(variable => variable.Name)];

    /// <summary>Writes the result's property <c>fit</c>.</summary>
    public void WriteTo(Utf8JsonWriter json, Problem problem)
    {
        json.WriteStartObject("fit");
        Write(json, "rss", Rss);
        json.WriteNumber("degrees_of_freedom", DegreesOfFreedom);
        json.WriteNumber("rows", Rows);
        json.WriteNumber("rows_left_out", RowsLeftOut);
        json.WriteStartObject("standard_errors");
        foreach (var (variable, error) in problem.Variables.Zip(StandardErrors).Where(pair => !pair.First.IsPinned))
        {
            Write(json, variable.Name, error);
        }

        json.WriteEndObject();
        json.WriteStartObject("correlations");
        var names = CorrelatedIn(problem);
        foreach (var (name, row) in names.Zip(Correlations))
        {
            json.WriteStartObject(name);
            foreach (var (other, correlation) in names.Zip(row))
            {
                Write(json, other, correlation);
            }

            json.WriteEndObject();
        }

        json.WriteEndObject();
        json.WriteStartArray("warnings");
        foreach (var warning in Warnings)
        {
            json.WriteStringValue(warning);
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number && double.IsFinite(number))
        {
            json.WriteNumber(name, number);
        }
        else
        {
            json.WriteNull(name);
        }
    }
}
