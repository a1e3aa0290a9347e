using System.Runtime.InteropServices;
using Islands.Analysis.Statistics;
using Islands.Benchmarks.Peers;
using Islands.Core.Numerics;
using Islands.Problems.Suites;

namespace Islands.Benchmarks.Bbob;

/// <summary>Prints pagmo's share of the BBOB targets, on the functions and instances of examples/studies/bbob.yaml.</summary>
internal static class PagmoScores
{
    private const int Functions = 24;
    private const int FirstInstance = 71;
    private const int Instances = 10;
    private const int EvaluationsPerVariable = 10_000;

    private delegate double ObjectiveCall(nint x);

    private delegate double MinimizeCall(
        ObjectiveCall function, int variables, int isArchipelago, long evaluations, double target, int seed);

    public static void Run(string filter, int[] dimensions)
    {
        var library = NativeLibrary.Load(new Toolchain(null).PagmoLibrary("pagmo_bbob"));
        var minimize = Marshal.GetDelegateForFunctionPointer<MinimizeCall>(NativeLibrary.GetExport(library, "minimize"));
        Console.WriteLine("| Solver | Variables | Score | f1-5 | f6-9 | f10-14 | f15-19 | f20-24 |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|");
        string[] solvers = ["cmaes", "archipelago"];
        foreach (var solver in solvers.Where(name => name.Contains(filter, StringComparison.OrdinalIgnoreCase)))
        {
            foreach (var dimension in dimensions)
            {
                var runs = ProblemsIn(dimension)
                    .Select(problem => (problem.Group, Score: Score(minimize, problem, solver == "archipelago"))).ToArray();
                var groups = runs.GroupBy(run => run.Group).Select(group => $"{group.Average(run => run.Score):F3}");
                Console.WriteLine(
                    $"| {solver} | {dimension} | {runs.Average(run => run.Score):F3} | {string.Join(" | ", groups)} |");
            }
        }
    }

    private static IEnumerable<BbobOptions> ProblemsIn(int dimension) =>
        from function in Enumerable.Range(1, Functions)
        from instance in Enumerable.Range(FirstInstance, Instances)
        select new BbobOptions { Function = function, Instance = instance, Dimension = dimension };

    private static double Score(MinimizeCall minimize, BbobOptions options, bool isArchipelago)
    {
        var builtin = options.Create();
        var (variables, optimum) = (options.Dimension.Value, builtin.Problem.Optimum.Value);
        var evaluator = builtin.CreateEvaluator();
        var (point, copied, value) = (new Block(Lanes.Width, variables), new double[variables], new double[1]);
        double Evaluate(nint x)
        {
            Marshal.Copy(x, copied, 0, variables);
            copied.CopyTo(point[0]);
            evaluator.Evaluate(point, 0, 1, value);
            return value[0];
        }

        var seed = (1000 * options.Function.Value) + options.Instance;
        var targets = RunningTimes.Targets;
        var best = minimize(
            Evaluate, variables, isArchipelago ? 1 : 0, (long)EvaluationsPerVariable * variables, optimum + targets.Min(), seed);
        return targets.Count(target => best <= optimum + target) / (double)targets.Count;
    }
}
