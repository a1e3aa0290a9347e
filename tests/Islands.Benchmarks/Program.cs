using System.CommandLine;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Islands.Benchmarks;
using Islands.Benchmarks.Bbob;
using Islands.Benchmarks.Fronts;
using Islands.Benchmarks.Peers;
using Islands.Benchmarks.Scale;
using Islands.Benchmarks.Workers;
using Perfolizer.Horology;

var filter = new Argument<string>("filter")
{
    Description = "Run only the cases whose name contains this.",
    DefaultValueFactory = _ => "",
};
var tool = new Option<FileInfo>("--tool") { Description = "A published islands to measure. Default: publish this checkout's." };
var rounds = new Option<int>("--rounds") { Description = "Measurements behind each median.", DefaultValueFactory = _ => 3 };

var peers = new Command("peers", "Times pagmo, SciPy, a C++ floor and the islands tool in turn, on the same work.")
{
    filter, tool.AcceptExistingOnly(), rounds,
};
peers.SetAction(given => Report(() =>
    SideBySide.Run(given.GetValue(filter), given.GetValue(tool)?.FullName, Math.Max(1, given.GetValue(rounds)))));

var scale =
    new Command("scale", "Measures how the cost grows with workers, islands, variables, evaluations and nodes.") { filter, tool };
scale.SetAction(given => OnBench(given, bench =>
{
    foreach (var (name, measure) in OneMachine.Cases.Concat(ManyNodes.Cases))
    {
        if (name.Contains(given.GetValue(filter), StringComparison.OrdinalIgnoreCase))
        {
            Console.WriteLine($"{name}: {measure(bench)}");
        }
    }
}));

var evaluations = new Option<long>("--evaluations") { Description = "The run's budget.", DefaultValueFactory = _ => 800_000_000 };
var soak =
    new Command("soak", "Kills nodes at random, 50 times in one run, and compares digests.") { evaluations, tool };
soak.SetAction(given => OnBench(given, bench => Soak.RunAsync(bench, given.GetValue(evaluations)).GetAwaiter().GetResult()));

var each = new Option<int>("--each") { Description = "Evaluations for each worker.", DefaultValueFactory = _ => 100 };
var seeds = new Option<int>("--seeds") { Description = "Runs behind each figure.", DefaultValueFactory = _ => 9 };
var keys = new Option<string[]>("--key") { Description = "A line to add to the jobs, such as 'islands: [de]'." };
var workers = new Command("workers", "Measures how busy the workers are kept, and the time to a target beside SciPy.")
{
    filter, tool, each, seeds, keys,
};
workers.SetAction(given => OnBench(given, bench =>
{
    var toolchain = new Toolchain(bench.Tool);
    var jobs = new SleepingJobs(bench, toolchain.Sleeper());
    var shares = new BusyShares(jobs, Math.Max(1, given.GetValue(each)), given.GetValue(keys) ?? []);
    var targets = new TimeToTarget(bench, jobs, toolchain, Math.Max(1, given.GetValue(seeds)));
    foreach (var (name, measure) in shares.Cases.Concat(targets.Cases))
    {
        if (name.Contains(given.GetValue(filter), StringComparison.OrdinalIgnoreCase))
        {
            Console.WriteLine($"{name}: {measure()}");
        }
    }
}));

var budgets = new Option<int[]>("--budget") { Description = "Evaluations.", DefaultValueFactory = _ => [500, 5000, 25_000] };
var firstSeed = new Option<int>("--first-seed") { Description = "The seed of the first run.", DefaultValueFactory = _ => 101 };
var fronts = new Command("fronts", "Measures hypervolumes beside pagmo's NSGA-II and MOEA/D.")
{
    filter, budgets, seeds, firstSeed, keys,
};
fronts.SetAction(given => Report(() =>
    new FrontContest([.. Enumerable.Range(given.GetValue(firstSeed), given.GetValue(seeds))], given.GetValue(keys) ?? [])
        .Run(given.GetValue(filter), given.GetValue(budgets))));

var dimensions = new Option<int[]>("--dimension") { Description = "Variables.", DefaultValueFactory = _ => [10, 20] };
var bbob = new Command("bbob", "Scores pagmo's cmaes and archipelago on BBOB instances 71 to 80.") { filter, dimensions };
bbob.SetAction(given => Report(() => PagmoScores.Run(given.GetValue(filter), given.GetValue(dimensions))));

var kernels = new Command("kernels", "Times the vector kernels, generations and models, with BenchmarkDotNet.") { filter };
kernels.SetAction(given =>
{
    var job = Job.ShortRun.WithIterationTime(TimeInterval.FromMilliseconds(150)).WithToolchain(InProcessEmitToolchain.Instance);
    var config = DefaultConfig.Instance.AddJob(job).AddDiagnoser(MemoryDiagnoser.Default)
        .AddFilter(
            new SimpleFilter(test => test.DisplayInfo.Contains(given.GetValue(filter), StringComparison.OrdinalIgnoreCase)));
    var summaries = BenchmarkRunner.Run([typeof(Kernels), typeof(Generations), typeof(ModelCost)], config);
    return summaries.SelectMany(summary => summary.Reports).ToArray() is [_, ..] reports && reports.All(r => r.Success) ? 0 : 1;
});

return new RootCommand("Benchmarks of Islands.") { peers, kernels, scale, soak, workers, fronts, bbob }.Parse(args).Invoke();

int OnBench(ParseResult given, Action<Bench> measure) => Report(() =>
{
    var toolchain = new Toolchain(given.GetValue(tool)?.FullName);
    toolchain.Install("time", "gcc");
    using var bench = new Bench(toolchain.Islands());
    measure(bench);
});

static int Report(Action measure)
{
    try
    {
        measure();
        return 0;
    }
    catch (BenchmarkException error)
    {
        Console.Error.WriteLine(error.Message);
        return 1;
    }
}
