using System.CommandLine;
using Islands.Cli.Terminal;
using Islands.Runtime;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;

namespace Islands.Cli.Commands;

internal sealed class ResumeCommand : RunningCommand
{
    private static readonly Argument<string> Folder = new("DIR") { Description = "The folder of the run or the study." };
    private static readonly Option<string> Evaluations =
        new("--evaluations") { HelpName = "N", Description = "A new, larger total budget." };

    public ResumeCommand()
        : base("resume", "Continue a run or a study.", Evaluations, SharedOptions.Workers, SharedOptions.Detach) => Add(Folder);

    protected override async Task<int> RunAsync(ParseResult arguments)
    {
        using var interruption = new Interruption();
        var budget = SharedOptions.CountOf(arguments, Evaluations, (long)1e15);
        var workers = SharedOptions.WorkersOf(arguments);
        using var client = ClientOf(arguments);
        using var folder = RunFolder.OpenToResume(arguments.GetRequiredValue(Folder));
        if (client is not null)
        {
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
            return workload.FindObstacle() is { } obstacle
                ? throw new InputException(obstacle)
                : await RunHereAsync(arguments, folder, workload, workers, budget, interruption);
        }
        finally
        {
            ScratchFolder.Remove(copy);
        }
    }
}
