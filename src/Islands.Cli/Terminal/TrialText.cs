using Islands.Core.Contracts;
using Islands.Core.Objectives;
using static Islands.Cli.Terminal.Amounts;

namespace Islands.Cli.Terminal;

/// <summary>What came of <c>islands try</c>. Only a simulator leaves a folder.</summary>
internal sealed record TriedPoint(Evaluation Evaluation, double Seconds, string? Folder);

/// <summary>One evaluation as people read it.</summary>
internal static class TrialText
{
    private const int Digits = 10;

    public static string Of(TriedPoint trial, Problem problem)
    {
        var outputs = trial.Evaluation.Outputs;
        var named = problem.OutputNames.Zip(outputs[^problem.OutputNames.Count..]);
        var objectives = Enumerable.Range(0, problem.Objectives).Select(m => (problem.ObjectiveCaption(m), outputs[m]));
        var conditions = Enumerable.Range(0, problem.Constraints + problem.Equalities)
            .Where(c => !double.IsNaN(outputs[problem.Objectives + c]))
            .Select(c => new[] { problem.ConditionCaption(c), State(problem, outputs, c) });
        string[] lines =
        [
            .. Part("Variables", problem.Variables.Zip(trial.Evaluation.X, (v, x) => new[] { v.Name, "=", ValueText.Of(v, x) })),
            .. Part("Outputs", Values(named)),
            .. Part("Objectives", Values(objectives)),
            .. Part("Constraints", conditions),
            problem.IsRuledOut(outputs)
                ? "This point breaks a constraint on variables alone, so it was not simulated. Choose another with --at."
                : $"Time    {Time(trial.Seconds)}",
            .. trial.Folder is null ? Array.Empty<string>() : [$"Folder  {trial.Folder}"],
        ];
        return string.Join('\n', lines) + "\n";
    }

    private static string State(Problem problem, double[] outputs, int condition) =>
        problem.Violation(outputs, condition) is > 0 and var miss ? $"violated by {Value(miss)}" : "met";

    private static IEnumerable<string[]> Values(IEnumerable<(string Name, double Value)> values) =>
        values.Where(pair => !double.IsNaN(pair.Value)).Select(pair => new[] { pair.Name, "=", Value(pair.Value, Digits) });

    private static string[] Part(string heading, IEnumerable<string[]> rows) => rows.ToArray() is [var first, ..] all
        ? [heading, .. Columns.Align(all, textColumns: first.Length).Select(line => $"  {line}")]
        : [];
}
