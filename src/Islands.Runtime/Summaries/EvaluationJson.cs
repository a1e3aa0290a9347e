using System.Text.Json;
using Islands.Core.Contracts;
using Islands.Core.Objectives;

namespace Islands.Runtime.Summaries;

/// <summary>One evaluation as JSON: the note in a kept folder, and the output of <c>islands try --json</c>.</summary>
internal static class EvaluationJson
{
    private const int MostListed = 100;

    public static string Note(Problem problem, string name, Evaluation evaluation, IEnumerable<string> leftOut) =>
        ResultJson.Document(json =>
        {
            json.WriteString("evaluation", name);
            Write(json, problem, evaluation);
            json.WriteTexts("left_out", leftOut.Take(MostListed));
        });

    public static void Write(Utf8JsonWriter json, Problem problem, Evaluation evaluation)
    {
        var outputs = evaluation.Outputs;
        var conditions = problem.Constraints + problem.Equalities;
        json.Write("x", evaluation.X);
        json.WriteVariables(problem, evaluation.X);
        json.WriteNamed("outputs", problem.OutputNames, outputs[^problem.OutputNames.Count..]);
        json.Write("values", outputs[..problem.Objectives]);
        json.Write("constraints", outputs[problem.Objectives..(problem.Objectives + conditions)]);
        json.Write("violations", [.. Enumerable.Range(0, conditions).Select(c => problem.Violation(outputs, c))]);
        json.WriteBoolean("feasible", !problem.ScoreOf(outputs).IsFailed && problem.Violation(outputs) == 0);
        json.WriteCaptions(problem);
        json.WriteString("failure", FailureText.ReasonOf(evaluation, problem));
    }
}
