using System.CommandLine;
using Islands.Cli.Terminal;
using Islands.Core.Objectives;
using Islands.Runtime;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Jobs;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;

namespace Islands.Cli.Commands;

internal sealed class ResumeCommand : RunningCommand
{
    private static readonly Argument<string> Folder = new("DIR") { Description = "The folder of the run or the study." };
    private static readonly Option<string> Evaluations =
        new("--evaluations") { HelpName = "N", Description = "A new, larger total budget." };
    private static readonly Option<bool> Force =
        new("--force") { Description = "Go on even if the program has changed and gives other values." };

    public ResumeCommand()
        : base("resume", "Continue a run or a study.", Evaluations, Force, SharedOptions.Workers, SharedOptions.Detach) =>
        Add(Folder);

    protected override async Task<int> RunAsync(ParseResult arguments)
    {
        using var interruption = new Interruption();
        var budget = SharedOptions.CountOf(arguments, Evaluations, (long)1e15);
        var workers = SharedOptions.WorkersOf(arguments);
        using var client = ClientOf(arguments);
        using var folder = RunFolder.OpenToResume(arguments.GetRequiredValue(Folder));
        if (client is not null)
        {
            WarnOfChanges(folder.Run.Submission, usesCopies: true);
            return await RunOnClusterAsync(arguments, client, folder, budget, interruption);
        }

        if (budget is null && folder.Run.Summary is { Status: RunStatus.Finished } finished)
        {
            var hint = finished.Study is null ? " To spend more on it, give a larger total with --evaluations." : "";
            Console.Error.WriteLine($"It has already finished.{hint}");
            return RunEnding.Draw(folder, finished, arguments.GetValue(Json), Done);
        }

        var copy = folder[".job"];
        try
        {
            var workload = Workload.OpenAtHome(folder.Run.Submission, copy);
            if (workload.FindObstacle() is { } obstacle)
            {
                throw new InputException(obstacle);
            }

            var isAtHome = Workload.IsAtHome(folder.Run.Submission);
            var hasChanged = WarnOfChanges(folder.Run.Submission, usesCopies: !isAtHome) && isAtHome;
            if (hasChanged && workload.Job is { } job && !arguments.GetValue(Force)
                && !await CheckObjectiveAsync(folder, job, interruption))
            {
                return interruption.Status;
            }

            return await RunHereAsync(arguments, folder, workload, workers, budget, interruption);
        }
        finally
        {
            ScratchFolder.Remove(copy);
        }
    }

    /// <returns>Whether any file has changed.</returns>
    private static bool WarnOfChanges(Submission submission, bool usesCopies)
    {
        const int MostNamed = 10;
        var files = ObjectiveChange.ChangedFiles(submission, submission.Folder);
        if (files.Length > 0)
        {
            var more = files.Length > MostNamed ? $" and {files.Length - MostNamed} more" : "";
            var consequence = usesCopies
                ? "The run goes on with the copies that it stored."
                : "Values from before and after the change may not compare.";
            Console.Error.WriteLine(PlainText.Of(
                $"warning: Changed since the run began: {string.Join(", ", files.Take(MostNamed))}{more}. {consequence}"));
        }

        return files.Length > 0;
    }

    /// <returns>False if the user interrupted it.</returns>
    /// <exception cref="InputException">The stored best point now gives another value.</exception>
    private static async Task<bool> CheckObjectiveAsync(RunFolder folder, Job job, Interruption interruption)
    {
        Console.Error.WriteLine("Evaluating the best point again, to see whether its value has changed.");
        using var cancellation = new CancellationTokenSource();
        var check = Task.Run(() =>
            ObjectiveChange.FindDifference(folder, job.Spec.Problem, job.Objective, mustSucceed: true, cancellation.Token));
        if (await Task.WhenAny(check, interruption.Signalled) != check)
        {
            await cancellation.CancelAsync();
        }

        try
        {
            return await check is { } difference
                ? throw new InputException(
                    $"The run cannot go on with the changed program: {difference}. "
                    + "Undo the change, start a new run, or mix old and new values with --force.")
                : true;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
        catch (ObjectiveException broken)
        {
            throw new InputException(broken.Message);
        }
        finally
        {
            ScratchFolder.Remove(folder[".scratch"]);
        }
    }
}
