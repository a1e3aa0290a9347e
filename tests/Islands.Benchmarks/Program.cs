using System.CommandLine;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Islands.Benchmarks;
using Islands.Benchmarks.Peers;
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
peers.SetAction(given =>
{
    try
    {
        SideBySide.Run(given.GetValue(filter), given.GetValue(tool)?.FullName, Math.Max(1, given.GetValue(rounds)));
        return 0;
    }
    catch (BenchmarkException error)
    {
        Console.Error.WriteLine(error.Message);
        return 1;
    }
});

var kernels = new Command("kernels", "Times the vector kernels and whole generations, with BenchmarkDotNet.") { filter };
kernels.SetAction(given =>
{
    var job = Job.ShortRun.WithIterationTime(TimeInterval.FromMilliseconds(150)).WithToolchain(InProcessEmitToolchain.Instance);
    var config = DefaultConfig.Instance.AddJob(job).AddDiagnoser(MemoryDiagnoser.Default)
        .AddFilter(new SimpleFilter(test => test.DisplayInfo.Contains(given.GetValue(filter), StringComparison.OrdinalIgnoreCase)));
    var summaries = BenchmarkRunner.Run([typeof(Kernels), typeof(Generations)], config);
    return summaries.SelectMany(summary => summary.Reports).ToArray() is [_, ..] reports && reports.All(r => r.Success) ? 0 : 1;
});

return new RootCommand("Benchmarks of Islands.") { peers, kernels }.Parse(args).Invoke();
