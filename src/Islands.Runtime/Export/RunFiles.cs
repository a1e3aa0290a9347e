using System.Globalization;
using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Core.Results;
using Islands.Runtime.Jobs;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Export;

/// <summary>
/// Writes a single run as CSV files. A variable's column has its name, so that a job's <c>start</c> can read the points.
/// </summary>
internal sealed class RunFiles(string folder, Problem problem, IReadOnlyList<string> islands)
{
    private readonly string[] _outputs = OutputColumns.Of(problem);

    private string[] Values => _outputs[..problem.Objectives];

    /// <returns>The paths of the files.</returns>
    public List<string> Write(Outcome outcome)
    {
        List<string> paths =
        [
            CsvFile.Write(
                Path.Combine(folder, "history.csv"),
                ["island", "evaluations", "generation", "best", "r_s", "r_f"],
                from island in outcome.Islands
                from at in island.History
                select new object?[] { island.Name, at.Evaluations, at.Generation, at.Best, at.PointSpread, at.ValueSpread }),
            WritePoints(
                "population.csv",
                [.. Values, "violation", "island"],
                from island in outcome.Islands
                from member in island.Members
                select Row(member.X, member.Values, member.Violation, island.Name)),
        ];
        if (outcome.Best is { } best)
        {
            paths.Add(WritePoints(
                "best.csv", [.. Values, "feasible", "island"], [Row(best.X, [best.Value], best.Feasible, best.Island)]));
            paths.Add(CsvFile.Write(
                Path.Combine(folder, "trace.csv"),
                ["evaluations", "best", "violation", "island"],
                outcome.Trace.Select(step =>
                    new object?[] { step.Evaluations, step.Value, step.Violation, islands[step.Island] })));
        }

        foreach (var (name, points) in new[] { ("front.csv", outcome.Front), ("optima.csv", outcome.Optima) })
        {
            if (points is not null)
            {
                paths.Add(WritePoints(name, Values, points.Select(point => Row(point.X, point.Values))));
            }
        }

        return paths;
    }

    /// <param name="evaluations">In the order that they are to be numbered in.</param>
    /// <returns>The path of the file.</returns>
    public string Write(IEnumerable<RecordedEvaluation> evaluations) => WritePoints(
        "evaluations.csv",
        [.. _outputs, "failure", "seconds", "island", "number", "evaluation", "time", "node"],
        evaluations.Select((entry, index) => Row(
            entry.Evaluation.X, entry.Evaluation.Outputs, FailureOf(entry.Evaluation), entry.Seconds, islands[entry.Island],
            entry.Number + 1, index + 1, entry.Time?.ToString("yyyy-MM-ddTHH:mm:ss.fffZ", CultureInfo.InvariantCulture),
            entry.Node)));

    private string FailureOf(Evaluation evaluation) =>
        evaluation.Failure is "" && problem.ScoreOf(evaluation.Outputs).IsFailed ? "not a usable number" : evaluation.Failure;

    private IEnumerable<object?> Row(double[] x, double[] values, params object?[] rest) =>
        problem.Variables.Zip(x, (variable, value) => variable.Choices is null ? (object?)value : variable.TextOf(value))
            .Concat(values.Cast<object?>()).Concat(rest);

    private string WritePoints(string name, IEnumerable<string> columns, IEnumerable<IEnumerable<object?>> rows)
    {
        var taken = new HashSet<string>();
        var header = problem.Variables.Select(variable => variable.Name).Concat(columns);
        return CsvFile.Write(Path.Combine(folder, name), [.. header.Select(column => OutputColumns.Claim(column, taken))], rows);
    }
}
