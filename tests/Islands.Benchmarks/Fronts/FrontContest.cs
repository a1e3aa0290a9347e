using System.Runtime.InteropServices;
using Islands.Analysis.Indicators;
using Islands.Benchmarks.Peers;
using Islands.Core;
using Islands.Core.Algorithms.Fronts;
using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Core.Results;
using Islands.Core.Search;
using Islands.Runtime.Jobs;

namespace Islands.Benchmarks.Fronts;

/// <summary>
/// Prints mean hypervolumes of Islands and of pagmo's NSGA-II and MOEA/D, with no more points for us than for them.
/// </summary>
/// <param name="seeds">The runs behind each mean.</param>
/// <param name="keys">Lines to add to our job, such as other islands.</param>
internal sealed class FrontContest(int[] seeds, string[] keys)
{
    private const int Points = 100;
    private const int PopulationOnSmallBudget = 20;

    public void Run(string filter, int[] budgets)
    {
        var library = NativeLibrary.Load(new Toolchain(null).PagmoLibrary("pagmo_fronts"));
        Console.WriteLine("| Problem | Evaluations | Islands | NSGA-II | MOEA/D |\n|---|---|---|---|---|");
        var cases = FrontCase.All.Where(test => test.Name.Contains(filter, StringComparison.OrdinalIgnoreCase));
        var rows = from test in cases from budget in budgets select (test, budget);
        foreach (var row in rows.AsParallel().AsOrdered().Select(row => Row(library, row.test, row.budget)))
        {
            Console.WriteLine(row);
        }
    }

    private string Row(nint library, FrontCase test, int budget)
    {
        using var pagmo = new PagmoProblem(library, test);
        var solver = SolverFor(pagmo.Problem, budget);
        var size = budget < 2000 ? PopulationOnSmallBudget : Points;
        string Mean(Func<int, IEnumerable<double[]>> solve) =>
            $"{seeds.Average(seed => Hypervolume.Of(solve(seed), test.Reference)):G4}";

        var ours = Mean(seed =>
        {
            var spec = new RunSpec(pagmo.Problem, solver, new StopOptions { Evaluations = budget }, seed);
            return Thinned(spec.Space, Archipelago.Run(spec, pagmo).Front, size);
        });
        return $"| {test.Name} | {budget} | {ours} | {Mean(seed => pagmo.Solve(false, size, budget, seed))} "
            + $"| {Mean(seed => pagmo.Solve(true, size, budget, seed))} |";
    }

    /// <summary>
    /// The islands are chosen from the numbers of variables, objectives and evaluations, so a formula can stand in.
    /// </summary>
    private Solver SolverFor(Problem problem, int budget)
    {
        var path = Path.GetTempFileName();
        File.WriteAllText(path, $$"""
            problem:
              dimension: {{problem.Variables.Count}}
              bounds: [0, 1]
              minimize: [{{string.Join(", ", Enumerable.Range(1, problem.Objectives).Select(m => $"'x[{m}]'"))}}]
            stop: { evaluations: {{budget}} }
            {{string.Join('\n', keys)}}
            """);
        try
        {
            return JobReader.Read(path).Spec.Solver;
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static IEnumerable<double[]> Thinned(SearchSpace space, IReadOnlyList<ValuedPoint> front, int size)
    {
        var points = new Population(space);
        points.Resize(front.Count);
        for (var i = 0; i < front.Count; i++)
        {
            front[i].Values.CopyTo(points.Objectives[i]);
        }

        new FrontThinning(space.Objectives, front.Count, leastTradeOff: 0).Apply(points, size);
        return Enumerable.Range(0, points.Count).Select(i => points.Objectives.Values(i).ToArray());
    }
}
