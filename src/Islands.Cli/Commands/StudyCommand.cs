using System.CommandLine;
using Islands.Cli.Terminal;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Studies;

namespace Islands.Cli.Commands;

internal sealed class StudyCommand : RunningCommand
{
    private static readonly Argument<string> StudyFile = new("STUDY") { Description = "The study file, in YAML or JSON." };

    private static readonly Option<long?> Seed =
        new("--seed") { HelpName = "N", Description = "Takes the place of the study's seed." };

    private static readonly Option<string[]> Set = new("--set")
    {
        HelpName = "KEY=VALUE",
        Description = "Overrides a key, as in runs=5. May be repeated.",
    };

    public StudyCommand()
        : base(
            "study", "Make many seeded runs, and compare the solvers.",
            SharedOptions.Out, Seed, Set, SharedOptions.Workers, SharedOptions.Parallel, SharedOptions.Detach) => Add(StudyFile);

    protected override Task<int> RunAsync(ParseResult arguments)
    {
        var file = arguments.GetRequiredValue(StudyFile);
        var study = StudyReader.Read(file, SharedOptions.Overrides(arguments, Set), arguments.GetValue(Seed));
        var warnings = from problem in study.Problems.DistinctBy(problem => (problem.Facts.Name, problem.Facts.Dimension))
                       let space = problem.Problem.CreateSpace()
                       from solver in study.Solvers.Zip(problem.Solvers)
                       from island in solver.Second.Islands.DistinctBy(island => island.Options)
                       let warning = island.Options.Warning(space)
                       where warning is not null
                       select $"warning: {solver.First.Name}: {island.Name}: {warning}";
        foreach (var warning in study.Warnings.Select(text => $"warning: {text}").Concat(warnings).Distinct())
        {
            Console.Error.WriteLine(PlainText.Of(warning));
        }

        return StartAsync(arguments, file, study.Submission, new Workload(null, study));
    }
}
