using System.CommandLine;
using Islands.Cli.Terminal;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Jobs;
using Islands.Runtime.Storage;

namespace Islands.Cli.Commands;

internal sealed class RunCommand : RunningCommand
{
    private static readonly Argument<string> JobFile = new("JOB") { Description = "The job file, in YAML or JSON." };
    private static readonly Option<long?> Seed =
        new("--seed") { HelpName = "N", Description = "Takes the place of the job's seed." };
    private static readonly Option<string[]> Set =
        new("--set") { HelpName = "KEY=VALUE", Description = "Overrides a key, as in stop.evaluations=1e7. May be repeated." };

    public RunCommand()
        : base("run", "Run a job.", SharedOptions.Out, Seed, Set, SharedOptions.Workers, SharedOptions.Parallel,
            SharedOptions.Detach) => Add(JobFile);

    protected override Task<int> RunAsync(ParseResult arguments)
    {
        var file = arguments.GetRequiredValue(JobFile);
        var job = JobReader.Read(file, SharedOptions.Overrides(arguments, Set), arguments.GetValue(Seed), EarlierRuns.Load);
        foreach (var warning in job.Warnings)
        {
            Console.Error.WriteLine(PlainText.Of($"warning: {warning}"));
        }

        foreach (var island in job.Spec.Solver.Islands.DistinctBy(island => island.Options))
        {
            if (island.Options.Warning(job.Spec.Space) is { } warning)
            {
                Console.Error.WriteLine(PlainText.Of($"warning: {island.Name}: {warning}"));
            }
        }

        return StartAsync(arguments, file, job.Submission, new Workload(job, null));
    }
}
