using System.CommandLine;
using System.Diagnostics;
using System.Text;
using Islands.Cli.Terminal;
using Islands.Core.Contracts;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Core.Search;
using Islands.Problems.Fitting;
using Islands.Problems.Programs;
using Islands.Runtime;
using Islands.Runtime.Jobs;
using Islands.Runtime.Summaries;

namespace Islands.Cli.Commands;

/// <summary>Evaluates one point, so that a job can be put right before it is run.</summary>
internal sealed class TryCommand : Subcommand
{
    private const string EvaluationName = "try";

    private static readonly Argument<string> JobFile = new("JOB") { Description = "The job file, in YAML or JSON." };
    private static readonly Option<string[]> Set =
        new("--set") { HelpName = "KEY=VALUE", Description = "Overrides a key. May be repeated." };
    private static readonly Option<string[]> At =
        new("--at") { HelpName = "NAME=VALUE", Description = "Gives a variable another value. May be repeated." };
    private static readonly Option<string> Out =
        new("--out") { HelpName = "DIR", Description = "A new folder for a simulator's files. By default one under runs/." };

    public TryCommand()
        : base("try", "Evaluate one point of a job, its first start or the middle of its box, and show all that comes of it.")
    {
        Add(JobFile);
        Add(At);
        Add(Out);
        Add(Set);
        Add(Json);
    }

    protected override Task<int> RunAsync(ParseResult arguments)
    {
        var file = arguments.GetRequiredValue(JobFile);
        var job = JobReader.Read(file, arguments.GetValue(Set));
        if (job.Objective.FindObstacle() is { } obstacle)
        {
            throw new InputException(obstacle);
        }

        var problem = job.Spec.Problem;
        var point = PointOf(problem, arguments.GetValue(At) ?? []);
        var target = arguments.GetValue(Out) ?? RunningCommand.FreshFolder($"try-{Path.GetFileNameWithoutExtension(file)}");
        var hasFolder = ResidualObjective.SourceOf(job.Objective) is ProgramObjective { Options.Protocol: Protocol.Files };
        if (hasFolder && Path.Exists(target) && (File.Exists(target) || Directory.EnumerateFileSystemEntries(target).Any()))
        {
            throw new InputException($"{target} already exists. Choose a new folder with --out.");
        }

        using var interruption = new Interruption();
        using var stop = new CancellationTokenSource();
        _ = interruption.Signalled.ContinueWith(_ => stop.Cancel(), TaskScheduler.Default);
        var folder = hasFolder ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(target)) : null;
        var trial = Evaluate(job, point, folder, stop.Token);
        Console.Write(arguments.GetValue(Json) ? JsonOf(trial, problem) : PlainText.Of(TrialText.Of(trial, problem)));
        if (FailureText.ReasonOf(trial.Evaluation, problem) is { } reason)
        {
            Console.Error.WriteLine($"error: {PlainText.Of(reason)}");
            return Task.FromResult(stop.IsCancellationRequested ? interruption.Status : Failed);
        }

        return Task.FromResult(Done);
    }

    private static double[] PointOf(Problem problem, string[] settings)
    {
        double[] point = problem.Start is [var first, ..] ? [.. first] : MiddleOf(problem);
        List<string> names = [.. problem.Variables.Select(variable => variable.Name)];
        foreach (var setting in settings)
        {
            if (setting.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var text])
            {
                throw new InputException($"--at takes NAME=VALUE, not {Spelling.Quote(setting)}.");
            }

            var j = names.IndexOf(name);
            var read = j >= 0
                ? problem.Variables[j].Read(text, isBounded: false)
                : throw new InputException($"--at: No variable is named {Spelling.Quote(name)}. {Spelling.Suggest(name, names)}");
            point[j] = read.Fault is null
                ? read.Value
                : throw new InputException($"--at gives '{name}' the value {Spelling.Quote(text)}, which is {read.Fault}.");
        }

        return point;
    }

    /// <summary>Words have no middle, so a choice gets its first.</summary>
    private static double[] MiddleOf(Problem problem)
    {
        var map = problem.CreateMap();
        var box = problem.CreateSpace().ScaledFrom(null).Box;
        var middle = map.Decode([.. Enumerable.Range(0, box.Dimension).Select(j => (box.Lower[j] / 2) + (box.Upper[j] / 2))]);
        return [.. problem.Variables.Zip(middle, (variable, x) => variable.Choices is null ? x : variable.Lower)];
    }

    private static TriedPoint Evaluate(Job job, double[] x, string? target, CancellationToken stop)
    {
        // Beside the target, so that a folder of any size is moved there at once.
        var scratch = Path.Combine(Path.GetDirectoryName(target) ?? Path.GetTempPath(), $".islands-try-{Guid.NewGuid():N}");
        var site = new WorkerSite(0, scratch, message => Console.Error.WriteLine($"warning: {PlainText.Of(message)}"))
        {
            SaveErrorOutput = target is null ? ShowErrorOutput : null,
        };
        try
        {
            using var worker = job.Objective.StartWorker(site);
            var simulator = ResidualObjective.SourceOf(worker) as SimulatorWorker;
            simulator?.EvaluationName = EvaluationName;
            var clock = Stopwatch.StartNew();
            var evaluation = Evaluate(worker, x, job.Spec.Problem, stop);
            var seconds = clock.Elapsed.TotalSeconds;
            if (simulator?.Folder is not { } folder)
            {
                return new TriedPoint(evaluation, seconds, Folder: null);
            }

            var note = EvaluationJson.Note(job.Spec.Problem, EvaluationName, evaluation, []);
            File.WriteAllText(Path.Combine(folder, JobFolder.EvaluationNoteName), note);
            if (Directory.Exists(target))
            {
                Directory.Delete(target);
            }

            Directory.Move(folder, target!);
            return new TriedPoint(evaluation, seconds, target);
        }
        finally
        {
            ScratchFolder.Remove(scratch);
        }
    }

    private static Evaluation Evaluate(IWorker worker, double[] x, Problem problem, CancellationToken stop)
    {
        var point = new Block(1, x.Length);
        x.CopyTo(point[0]);
        var outputs = new double[problem.Outputs];
        var failures = new string?[1];
        try
        {
            worker.Evaluate(point, 0, outputs, failures, stop);
        }
        catch (Exception fault) when (fault is ObjectiveException or OperationCanceledException)
        {
            // The folder may well tell why, so it is still shown.
            Array.Fill(outputs, double.NaN);
            failures[0] = fault is ObjectiveException ? fault.Message : "The evaluation was interrupted.";
        }

        return new Evaluation(x, outputs, failures[0] ?? "");
    }

    private static void ShowErrorOutput(byte[] lines) => Console.Error.Write(PlainText.Of(Encoding.UTF8.GetString(lines)));

    private static string JsonOf(TriedPoint trial, Problem problem) => ResultJson.Document(json =>
    {
        json.WriteString("folder", trial.Folder);
        json.WriteNumber("seconds", Math.Round(trial.Seconds, 4));
        EvaluationJson.Write(json, problem, trial.Evaluation);
    });
}
