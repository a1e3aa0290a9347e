using Islands.Core.Contracts;
using Islands.Runtime.Jobs;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Execution.Supervision;

internal static class RaisedBudget
{
    /// <summary>Refuses a new total that could not take the run any further.</summary>
    public static void Check(Submission submission, RunSummary? earlier, long? budget)
    {
        var outcome = earlier?.Outcome;
        var fault = budget is null ? null
            : submission.Kind == SubmissionKind.Study ? "A study's runs keep their budget: --evaluations is for a single run."
            : outcome?.StopReason is StopReason.Target or StopReason.Error
                ? "The run has met its target, so a larger budget would not be used."
            : outcome?.StopReason is StopReason.Generations
                ? "The run has done its generations, so a larger budget would not be used."
            : budget < outcome?.Budget
                ? $"--evaluations is the new total, so it cannot be less than the present {outcome.Budget}."
            : budget < outcome?.Evaluations
                ? $"--evaluations is the new total, and the run has spent {outcome.Evaluations} already."
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }
}
