using Islands.Core.Contracts;
using Islands.Core.Results;
using Islands.Runtime.Jobs;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Execution.Supervision;

internal static class RaisedBudget
{
    /// <summary>Refuses a new total that could not take the run any further.</summary>
    public static void Check(Submission submission, RunSummary? earlier, long? budget)
    {
        if (budget is { } total && FaultOf(submission, earlier?.Outcome, total) is { } fault)
        {
            throw new InputException(fault);
        }
    }

    private static string? FaultOf(Submission submission, Outcome? outcome, long budget) => outcome?.StopReason switch
    {
        _ when submission.Kind == SubmissionKind.Study => "A study's runs keep their budget: --evaluations is for a single run.",
        StopReason.Target or StopReason.Error => "The run has met its target, so a larger budget would not be used.",
        StopReason.Generations => "The run has done its generations, so a larger budget would not be used.",
        StopReason.Exhausted => "The run has tried every point, so a larger budget would not be used.",
        _ when budget < outcome?.Budget =>
            $"--evaluations is the new total, so it cannot be less than the present {outcome.Budget}.",
        _ when budget < outcome?.Evaluations =>
            $"--evaluations is the new total, and the run has spent {outcome.Evaluations} already.",
        _ => null,
    };
}
