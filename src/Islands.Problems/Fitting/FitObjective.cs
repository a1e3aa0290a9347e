using Islands.Core.Numerics;
using Islands.Core.Objectives;

namespace Islands.Problems.Fitting;

/// <summary>A fit as an objective: its loss, its conditions, and its residuals.</summary>
internal sealed class FitObjective : CheapObjective
{
    /// <summary>
    /// Islands evaluate a cheap objective in place, and look up only between generations. With more rows than this, workers
    /// share the points, so that all cores are used and an interrupt is heard.
    /// </summary>
    private const int MostCheapRows = 10_000;

    private readonly CurveFit _fit;
    private readonly CheapObjective _conditions;
    private readonly int _conditionCount;

    private FitObjective(CurveFit fit, CheapObjective conditions, int conditionCount)
    {
        _fit = fit;
        _conditions = conditions;
        _conditionCount = conditionCount;
    }

    /// <param name="fit">The model and the data.</param>
    /// <param name="conditions">Gives a value that is not used, then the constraints and the equalities.</param>
    /// <param name="conditionCount">How many of those there are.</param>
    public static Objective Of(CurveFit fit, CheapObjective conditions, int conditionCount)
    {
        var objective = new FitObjective(fit, conditions, conditionCount);
        return fit.Rows <= MostCheapRows ? objective : new Large(objective);
    }

    /// <summary>The objective as a fit that is evaluated in place, if it is a fit of any size.</summary>
    public static FitObjective? Within(Objective objective) => objective as FitObjective ?? (objective as Large)?.Inner;

    /// <summary>The fit that an objective evaluates, if it is one.</summary>
    public static CurveFit? FitOf(Objective objective) => Within(objective)?._fit;

    public override IEvaluator CreateEvaluator() => new Evaluator(_fit, _conditions.CreateEvaluator(), _conditionCount);

    private sealed class Evaluator(CurveFit fit, IEvaluator conditions, int conditionCount) : IEvaluator
    {
        private readonly RowFormula.Evaluator _model = fit.Model.CreateEvaluator();
        private readonly double[] _residuals = new double[fit.Rows];

        public void Evaluate(Block points, int first, int count, Span<double> outputs)
        {
            var width = 1 + conditionCount + Math.Min(fit.Rows, Problem.MostResiduals);
            for (var i = 0; i < count; i++)
            {
                var answer = outputs.Slice(i * width, width);
                if (conditionCount > 0)
                {
                    conditions.Evaluate(points, first + i, 1, answer[..(1 + conditionCount)]);
                }

                fit.Residuals(_model, points.Values(first + i), _residuals);
                fit.ApplyLoss(_residuals);
                answer[0] = ResidualFold.Apply(_residuals, answer[(1 + conditionCount)..]);
            }
        }
    }

    private sealed class Large(FitObjective inner) : Objective
    {
        public FitObjective Inner => inner;

        public override IWorker StartWorker(WorkerSite site) => new Worker(inner.CreateEvaluator());
    }

    private sealed class Worker(IEvaluator evaluator) : IWorker
    {
        public void Evaluate(
            Block points, int first, Span<double> outputs, Span<string?> failures, CancellationToken cancellation)
        {
            for (var i = 0; i < failures.Length; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                var width = outputs.Length / failures.Length;
                evaluator.Evaluate(points, first + i, 1, outputs.Slice(i * width, width));
            }
        }

        public void Dispose()
        {
        }
    }
}
