using System.CommandLine;
using Islands.Cli.Reproduction;
using Islands.Cli.Terminal;
using Islands.Runtime;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Studies;
using Islands.Runtime.Summaries;

namespace Islands.Cli.Commands;

internal sealed class ReproduceCommand : Subcommand
{
    private static readonly Argument<string?> ExperimentName = new("NAME")
    {
        Description = "An experiment, or one study of it as NAME/STUDY. Left out, they are listed.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string> Runs =
        new("--runs") { HelpName = "N", Description = "Runs for each cell, in place of the published number." };
    private static readonly Option<string> Data =
        new("--data") { HelpName = "DIR", Description = "The CEC 2015 organisers' input_data folder." };
    private static readonly Option<string> Out = new("--out")
    {
        HelpName = "DIR",
        Description = "Keep the study files and their runs here. The same command then continues where it stopped.",
    };

    private static readonly Option<bool> Strict =
        new("--strict") { Description = "Exit with status 1 if a cell with enough runs misses its tolerance." };

    public ReproduceCommand()
        : base("reproduce", "Rerun a published table, and print it beside the published figures.")
    {
        Add(ExperimentName);
        Array.ForEach<Option>([Runs, Data, Out, Strict, SharedOptions.Workers, Json], Add);
    }

    protected override async Task<int> RunAsync(ParseResult arguments)
    {
        var (runs, workers) = (SharedOptions.CountOf(arguments, Runs, StudyOptions.MostRuns), SharedOptions.WorkersOf(arguments));
        var asJson = arguments.GetValue(Json);
        if (arguments.GetValue(ExperimentName) is not { } name)
        {
            Console.Write(asJson ? ReproductionJson.OfList() : ReproductionText.OfList());
            return Done;
        }

        var experiment = Experiment.Find(name);
        var (cells, status) = experiment.Studies.Count == 0
            ? (Compute(experiment, workers), Done)
            : await RunStudiesAsync(arguments, experiment, runs, workers);
        if (status == Done)
        {
            Console.Write(asJson ? ReproductionJson.Of(experiment, cells) : ReproductionText.Of(experiment, cells));
        }

        return status == Done && arguments.GetValue(Strict) ? StatusOf(cells) : status;
    }

    /// <summary>The exit status under --strict.</summary>
    public static int StatusOf(IReadOnlyList<FigureComparison> cells)
    {
        var missed = cells.Count(cell => cell.Verdict == Agreement.Missed);
        if (missed > 0)
        {
            Console.Error.WriteLine($"error: {Amounts.Counted(missed, "cell misses its", "cells miss their")} tolerance.");
            return Failed;
        }

        if (!cells.Any(cell => cell.Verdict == Agreement.Met))
        {
            Console.Error.WriteLine("warning: No cell has a tolerance and enough runs for it, so --strict checked nothing.");
        }

        return Done;
    }

    private static FigureComparison[] Compute(Experiment experiment, int workers) =>
    [
        .. experiment.Figures.AsParallel().AsOrdered().WithDegreeOfParallelism(Math.Min(workers, Environment.ProcessorCount))
            .Select(figure => new FigureComparison(figure, StabilityFigures.Measure(figure))),
    ];

    private static async Task<(FigureComparison[] Cells, int Status)> RunStudiesAsync(
        ParseResult arguments, Experiment experiment, long? runs, int workers)
    {
        using var interruption = new Interruption();
        var kept = arguments.GetValue(Out);
        var path = kept ?? Directory.CreateTempSubdirectory("islands-reproduce-").FullName;
        try
        {
            var place = new ExperimentFolder(experiment, path, runs, arguments.GetValue(Data));
            var results = new Dictionary<string, StudyStatistics>();
            foreach (var name in experiment.Studies)
            {
                var study = place.Read(name);
                using var folder = place.Open(name, study);
                Console.Error.WriteLine($"{experiment.Name}/{name}: {Amounts.Counted(study.Count, "run")}");
                var summary =
                    await RunningCommand.SeeThroughAsync(folder, new Workload(null, study), workers, null, interruption);
                if (summary.Error is { } error)
                {
                    throw new RunFailedException(error);
                }

                if (summary.Status != RunStatus.Finished)
                {
                    Console.Error.WriteLine(
                        kept is null ? "Stopped. With --out DIR, the runs are kept." : "Saved. To continue, repeat the command.");
                    return ([], interruption.Status);
                }

                results[name] = new StudyStatistics(folder.Run.Rows().Values.Select(StoredRow.Decode));
            }

            return ([.. experiment.Figures.Select(figure => new FigureComparison(figure, results[figure.Study].Measure(figure)))],
                Done);
        }
        finally
        {
            if (kept is null)
            {
                Directory.Delete(path, recursive: true);
            }
        }
    }
}
