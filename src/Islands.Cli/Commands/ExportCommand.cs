using System.CommandLine;
using System.Text.Json;
using Islands.Cli.Terminal;
using Islands.Runtime;
using Islands.Runtime.Export;
using Islands.Runtime.Jobs;
using Islands.Runtime.Storage;
using Islands.Runtime.Studies;
using Islands.Runtime.Studies.Comparing;
using Islands.Runtime.Summaries;

namespace Islands.Cli.Commands;

internal sealed class ExportCommand : Subcommand
{
    private static readonly Argument<string> Folder =
        new("DIR") { Description = "The folder of a run or a study, finished or not." };

    private static readonly Option<string> Format = new("--format")
    {
        HelpName = "csv|coco",
        Description = "CSV files (the default), or the folders that COCO's cocopp reads.",
    };

    private static readonly Option<string> Out = new("--out")
    {
        HelpName = "DIR",
        Description = "Where to write. By default the subfolder export, or coco.",
    };

    public ExportCommand()
        : base("export", "Write a run's or a study's data for other tools.")
    {
        Add(Folder);
        Add(Format);
        Add(Out);
        Add(Json);
    }

    protected override Task<int> RunAsync(ParseResult arguments)
    {
        var isCoco = arguments.GetValue(Format)?.ToLowerInvariant() switch
        {
            null or "csv" => false,
            "coco" => true,
            _ => throw new InputException($"--format is csv or coco, not '{arguments.GetValue(Format)}'."),
        };
        using var folder = RunFolder.Open(arguments.GetRequiredValue(Folder));
        var target = arguments.GetValue(Out) ?? folder[isCoco ? "coco" : "export"];
        var paths = folder.Run.Submission.Kind == SubmissionKind.Study
            ? OfStudy(folder.Run, target, isCoco)
            : OfRun(folder.Run, target, isCoco);
        if (folder.Run.Summary?.Status != RunStatus.Finished)
        {
            Console.Error.WriteLine("warning: It has not finished, so this is what was last saved.");
        }

        Console.Write(arguments.GetValue(Json)
            ? ResultJson.Document(json =>
            {
                json.WritePropertyName("files");
                JsonSerializer.Serialize(json, paths);
            })
            : string.Concat(paths.Select(path => PlainText.Of(path) + "\n")));
        return Task.FromResult(Done);
    }

    private static IReadOnlyList<string> WriteCoco(string target, IReadOnlyList<StudyRow> rows)
    {
        if (CocoFolder.WarningFor(rows) is { } warning)
        {
            Console.Error.WriteLine($"warning: {warning}");
        }

        return CocoFolder.Write(target, rows);
    }

    private static IReadOnlyList<string> OfStudy(StoredRun study, string target, bool isCoco)
    {
        var results = StudyResults.Of(study);
        return isCoco
            ? WriteCoco(target, results.Rows)
            : [.. StudyFiles.WriteCsv(target, results), .. StudyFiles.WriteDetails(target, results.Rows)];
    }

    private static IReadOnlyList<string> OfRun(StoredRun run, string target, bool isCoco)
    {
        var job = StoredJob.Open(run.Submission);
        var (spec, problem) = (job.Spec, job.Spec.Problem);
        var outcome = run.LastOutcome(spec) ?? new();
        if (isCoco)
        {
            var row = new StudyRow(ProblemFacts.Of(0, problem, job.Objective, spec.Stop), 0, "islands", 1, spec.Seed);
            return WriteCoco(target, [row.With(outcome, problem, job.Objective)]);
        }

        var files = new RunFiles(target, problem, [.. spec.Solver.Islands.Select(island => island.Name)]);
        var paths = files.Write(outcome);
        var recorded = 0L;
        var inOrder = spec.IsFree ? run.Evaluations() : RecordedEvaluation.InRunOrder(run.Evaluations());
        using var evaluations = inOrder.GetEnumerator();
        if (evaluations.MoveNext())
        {
            paths.Add(files.Write(CountedEvaluations()));
        }

        if (recorded < outcome.Evaluations)
        {
            Console.Error.WriteLine(
                $"{(recorded == 0 ? "No" : $"Only {recorded} of the")} evaluations were recorded. "
                + "A job with 'record: all' keeps them.");
        }

        return paths;

        // There may be millions, so they are counted while they are written.
        IEnumerable<RecordedEvaluation> CountedEvaluations()
        {
            do
            {
                recorded++;
                yield return evaluations.Current;
            }
            while (evaluations.MoveNext());
        }
    }
}
