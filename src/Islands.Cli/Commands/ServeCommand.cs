using System.CommandLine;
using Islands.Cli.Reports;
using Islands.Cli.Reports.Runs;
using Islands.Cli.Serving;
using Islands.Cli.Terminal;
using Islands.Core.Objectives;
using Islands.Runtime;
using Islands.Runtime.Jobs;
using Islands.Runtime.Storage;
using Islands.Runtime.Studies.Comparing;
using Islands.Runtime.Summaries;

namespace Islands.Cli.Commands;

internal sealed class ServeCommand()
    : Subcommand("serve", "Answer one request of the batch protocol on standard input and output, as for the Python package.")
{
    /// <summary>It is never disposed, since the thread that reads the input may cancel it until the process ends.</summary>
    private static readonly CancellationTokenSource Stopping = new();

    protected override async Task<int> RunAsync(ParseResult arguments)
    {
        if (!Console.IsInputRedirected)
        {
            throw new InputException("'islands serve' is for a program that starts it with pipes. See docs/protocol.md.");
        }

        var frames = new FrameStream(Console.OpenStandardInput(), Console.OpenStandardOutput());

        // What a job's .NET class prints must not get among the frames.
        Console.SetOut(Console.Error);
        try
        {
            await AnswerAsync(frames);
            return Done;
        }
        catch (InputException input)
        {
            frames.Write("error", Replies.Error(isInput: true, input.Faults));
            return BadInput;
        }
        catch (Exception failure) when (failure is RunFailedException or ObjectiveException or IOException
            or UnauthorizedAccessException or OperationCanceledException)
        {
            frames.Write("error", Replies.Error(isInput: false, [failure.Message]));
            return Failed;
        }
    }

    private static async Task AnswerAsync(FrameStream frames)
    {
        if (frames.Read() is not { Kind: "run" or "load" } first)
        {
            throw new InputException("The first frame must be 'run' or 'load'.");
        }

        var request = RunRequest.Parse(first.Body);
        if (first.Kind == "load")
        {
            frames.Write("result", Load(request));
            return;
        }

        using var interruption = new Interruption();
        _ = interruption.Signalled.ContinueWith(_ => Stopping.Cancel(), TaskScheduler.Default);
        await new ServedRun(frames, request, Stopping).RunAsync();
    }

    private static string Load(RunRequest request)
    {
        using var folder = RunFolder.Open(request.Out ?? throw new InputException("'load' needs the folder in 'out'."));
        var summary = ReportCommand.LatestSummary(folder.Run);
        if (folder.Run.Submission.Kind == SubmissionKind.Job)
        {
            return Replies.Result(
                ResultJson.Of(summary),
                request.Report ? RunReport.Of(summary, recorded: folder.Run.Evaluations()).ToDocument() : null);
        }

        var study = StudyResults.Of(folder.Run);
        return Replies.Result(
            StudyJson.Of(summary, StudyJson.SeedOf(folder.Run.Submission), study),
            request.Report ? new StudyReport(summary, study).ToPage().ToDocument() : null);
    }
}
