using System.Globalization;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Problems.Formulas;

namespace Islands.Problems.Outputs;

/// <summary>A job's objectives and constraints, as formulas over the variables and a program's named outputs.</summary>
internal sealed class OutputFormulas(Problem problem, FormulaObjective formulas)
{
    public Problem Problem => problem;

    public IReadOnlyList<string> Names => Problem.OutputNames;

    /// <summary>Each evaluator is used by one thread at a time.</summary>
    public Evaluator CreateEvaluator() => new(Problem, formulas.CreateEvaluator());

    internal sealed class Evaluator(Problem problem, IEvaluator formulas)
    {
        private readonly Block _row = new(1, problem.Variables.Count + problem.OutputNames.Count);
        private readonly double[] _values = new double[problem.Objectives + problem.Constraints + problem.Equalities];

        /// <summary>
        /// Works out all <see cref="Problem.Outputs"/> numbers of a point from its named outputs, just as simulating it would.
        /// </summary>
        /// <returns>Why the point fails, if it does.</returns>
        public string? Apply(ReadOnlySpan<double> x, ReadOnlySpan<double> named, Span<double> outputs)
        {
            if (!Admits(x, outputs, out var failure))
            {
                return failure;
            }

            Compute(x, named);
            _values.CopyTo(outputs);
            named.CopyTo(outputs[^named.Length..]);
            var wrong = Array.IndexOf(_values, double.NaN);
            if (wrong < 0)
            {
                return null;
            }

            var given = problem.OutputNames.Zip(
                named.ToArray(), (name, value) => string.Create(CultureInfo.InvariantCulture, $"{name} = {value}"));
            return $"The formula '{CaptionOf(wrong)}' gave NaN from {string.Join(", ", given)}.";
        }

        /// <summary>Checks the constraints on variables alone. If they refuse the point, its outputs are final.</summary>
        public bool Admits(ReadOnlySpan<double> x, Span<double> outputs, out string? failure)
        {
            failure = null;
            outputs.Fill(double.NaN);
            if (problem.Preconditions.Count == 0)
            {
                return true;
            }

            Compute(x, []);
            foreach (var place in problem.Preconditions.Select(condition => problem.Objectives + condition))
            {
                outputs[place] = _values[place];
                failure ??= double.IsNaN(_values[place]) ? $"The formula '{CaptionOf(place)}' gave NaN." : null;
            }

            return failure is null && !problem.IsRuledOut(outputs);
        }

        private void Compute(ReadOnlySpan<double> x, ReadOnlySpan<double> named)
        {
            x.CopyTo(_row[0]);
            named.CopyTo(_row[0][x.Length..]);
            formulas.Evaluate(_row, 0, 1, _values);
        }

        private string CaptionOf(int place) =>
            place < problem.Objectives ? problem.ObjectiveCaption(place) : problem.ConditionCaption(place - problem.Objectives);
    }
}
