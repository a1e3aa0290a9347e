using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Core.Results;

namespace Islands.Runtime.Summaries;

internal static class FailureText
{
    /// <summary>Opens the warning of a run's first failure, which the count at its end supersedes.</summary>
    public const string Notice = "An evaluation failed, and the run goes on.";

    private const int VariablesShown = 50;

    /// <summary>Follows a sentence that says how many failed.</summary>
    public static string Of(FailureSample sample, Problem problem, long failures) =>
        $"{(failures == 1 ? "Its input and the reason" : "For example")}:{Details(sample, problem)}";

    public static string Counted(FailureSample sample, Problem problem, long failures) =>
        FormattableString.Invariant($"{failures:N0} {(failures == 1 ? "evaluation" : "evaluations")} failed. ")
        + Of(sample, problem, failures);

    /// <summary>Why an evaluation failed, or null if it did not.</summary>
    public static string? ReasonOf(Evaluation evaluation, Problem problem) => evaluation.Failure switch
    {
        _ when !problem.ScoreOf(evaluation.Outputs).IsFailed => null,
        "" => "The objective gave NaN, or an infinity on the good side.",
        var reason => reason,
    };

    /// <summary>A failed input and its reason, in full precision so that the user can try it by hand.</summary>
    public static string Details(FailureSample sample, Problem problem)
    {
        var values = problem.Variables.Zip(sample.X, (variable, x) => $"{variable.Name} = {variable.TextOf(x)}");
        var rest = sample.X.Length > VariablesShown ? ", ..." : "";
        return $"\n  input: {string.Join(", ", values.Take(VariablesShown))}{rest}\n"
            + $"  {sample.Reason.ReplaceLineEndings("\n  ")}";
    }
}
