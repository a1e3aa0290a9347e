using System.Runtime.InteropServices;
using Islands.Core.Numerics;
using Islands.Core.Objectives;

namespace Islands.Benchmarks.Fronts;

/// <summary>
/// One of pagmo's problems with several objectives, through Drivers/pagmo_fronts.cpp. Both sides solve this very code.
/// </summary>
internal sealed class PagmoProblem : IEvaluator, IDisposable
{
    private readonly nint _library;
    private readonly nint _problem;
    private readonly EvaluateCall _evaluate;

    public PagmoProblem(nint library, FrontCase test)
    {
        _library = library;
        _problem = Function<OpenCall>("open_problem")(test.Family, test.Number, test.Variables, test.Objectives);
        _evaluate = Function<EvaluateCall>("evaluate");
        var (lower, upper) = (new double[test.Variables], new double[test.Variables]);
        Function<BoundsCall>("get_bounds")(_problem, ref lower[0], ref upper[0]);
        Problem = new Problem(test.Name, [.. lower.Select((least, j) => new Variable($"x{j}", least, upper[j]))])
        {
            Objectives = test.Objectives,
        };
    }

    private delegate nint OpenCall(string family, int number, int variables, int objectives);

    private delegate void CloseCall(nint problem);

    private delegate void BoundsCall(nint problem, ref double lower, ref double upper);

    private delegate void EvaluateCall(nint problem, ref double x, ref double values);

    private delegate void SolveCall(nint problem, int isMoead, int size, int evaluations, int seed, ref double values);

    public Problem Problem { get; }

    public void Evaluate(Block points, int first, int count, Span<double> outputs)
    {
        for (var i = 0; i < count; i++)
        {
            _evaluate(_problem, ref points[first + i][0], ref outputs[i * Problem.Objectives]);
        }
    }

    /// <summary>The objectives of pagmo's last population.</summary>
    public double[][] Solve(bool isMoead, int size, int evaluations, int seed)
    {
        var values = new double[size * Problem.Objectives];
        Function<SolveCall>("solve")(_problem, isMoead ? 1 : 0, size, evaluations, seed, ref values[0]);
        return [.. values.Chunk(Problem.Objectives)];
    }

    public void Dispose() => Function<CloseCall>("close_problem")(_problem);

    private T Function<T>(string name) => Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(_library, name));
}
