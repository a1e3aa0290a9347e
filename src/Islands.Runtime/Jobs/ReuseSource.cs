using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Runtime.Jobs.Tables;

namespace Islands.Runtime.Jobs;

/// <summary>A stored run's problem, and the evaluations that it recorded.</summary>
internal sealed record EarlierRun(Problem Problem, IReadOnlyList<Evaluation> Evaluations);

/// <summary>Earlier evaluations as named columns, whether they come from a run's folder or from a table.</summary>
internal abstract class ReuseSource
{
    public abstract int Rows { get; }

    /// <summary>The variables that were searched, where the source tells.</summary>
    public virtual IEnumerable<string> FreeVariables => [];

    public static ReuseSource Of(SavedTable table) => new FromTable(table);

    public static ReuseSource Of(EarlierRun run) => new FromRun(run);

    public abstract bool Has(string name);

    /// <summary>A column that it has, with NaN where a row has no number. Null after a fault.</summary>
    public abstract double[]? Numbers(string name);

    /// <summary>The words of a column that it has.</summary>
    public abstract string[]? Words(string name);

    private sealed class FromTable(SavedTable table) : ReuseSource
    {
        private readonly TableNumbers _numbers = new(table);

        public override int Rows => table.Rows;

        public override bool Has(string name) => table.Has(name);

        public override double[]? Numbers(string name) =>
            table.Column(name) is { } column ? _numbers.Of(column, CellRule.Any) : null;

        // An export puts an apostrophe before a word that a spreadsheet would take for a formula.
        public override string[]? Words(string name) => table.Column(name) is { } column
            ? [.. Enumerable.Range(0, Rows).Select(row => table[row, column].TrimStart('\'').ToString())]
            : null;
    }

    private sealed class FromRun(EarlierRun run) : ReuseSource
    {
        private readonly string[] _variables = [.. run.Problem.Variables.Select(variable => variable.Name)];
        private readonly string[] _outputs = OutputColumns.Of(run.Problem);

        public override int Rows => run.Evaluations.Count;

        public override IEnumerable<string> FreeVariables =>
            run.Problem.Variables.Where(variable => !variable.IsPinned).Select(variable => variable.Name);

        public override bool Has(string name) => _variables.Contains(name) || _outputs.Contains(name);

        public override double[] Numbers(string name)
        {
            var (variable, output) = (Array.IndexOf(_variables, name), Array.IndexOf(_outputs, name));
            return [.. run.Evaluations.Select(evaluation => variable >= 0 ? evaluation.X[variable] : evaluation.Outputs[output])];
        }

        public override string[] Words(string name)
        {
            var variable = run.Problem.Variables.FirstOrDefault(candidate => candidate.Name == name);
            return Array.ConvertAll(Numbers(name), value => variable?.TextOf(value) ?? "");
        }
    }
}
