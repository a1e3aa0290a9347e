using Islands.Core.Contracts;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Core.Planning;
using Islands.Problems.Fitting;
using Islands.Problems.Programs;
using Islands.Runtime.Jobs.Documents;
using Islands.Runtime.Jobs.Tables;

namespace Islands.Runtime.Jobs;

/// <summary>Reads <c>reuse</c>: the evaluations of earlier runs, as the present problem sees them.</summary>
/// <param name="node">The key's value.</param>
/// <param name="folder">Where its paths start.</param>
/// <param name="faults">Gets what is wrong.</param>
/// <param name="loadRun">Reads a run's folder.</param>
internal sealed class ReuseReader(DocumentNode node, JobFolder folder, Faults faults, Func<string, EarlierRun> loadRun)
{
    public const string Key = "reuse";

    /// <summary>The usable evaluations: distinct, inside the bounds, not failed, and best first.</summary>
    public Evaluation[] For(ProblemDefinition definition)
    {
        var problem = definition.Problem;
        if (problem.IsNoisy)
        {
            faults.Add(node, "'reuse' takes a value as known for good, so it cannot go with 'noisy: true'. Use 'start' instead.");
            return [];
        }

        var evaluations = node.AsList().SelectMany(item => Read(item, definition))
            .DistinctBy(evaluation => PointHash.Of(evaluation.X))
            .OrderBy(evaluation => problem.ScoreOf(evaluation.Outputs));
        return [.. evaluations.Take(PaidPoints.Capacity)];
    }

    /// <summary>Local searches set out from the best known point. It is a repeat, so evaluating it costs nothing.</summary>
    public static Problem StartingAtBest(Problem problem, IReadOnlyList<Evaluation> known) =>
        known.Count == 0 ? problem : problem with { Start = [known[0].X, .. problem.Start] };

    private List<Evaluation> Read(DocumentNode item, ProblemDefinition definition)
    {
        var problem = definition.Problem;
        var formulas = (definition.Objective as ProgramObjective)?.Formulas?.CreateEvaluator();
        string[] needed = formulas is null ? OutputColumns.Of(problem) : [.. problem.OutputNames];
        if (Open(item, problem) is not { } source || !HasColumns(item, source, problem, needed))
        {
            return [];
        }

        var variables = problem.Variables.Select(variable => ValuesOf(source, variable, !problem.IsUnbounded)).ToArray();
        var columns = Array.ConvertAll(needed, source.Numbers);
        if (variables.Contains(null) || columns.Contains(null))
        {
            return [];
        }

        var cheap = (definition.Objective as CheapObjective ?? FitObjective.Within(definition.Objective))?.CreateEvaluator();
        var point = new Block(1, problem.Variables.Count);
        var evaluations = new List<Evaluation>();
        for (var row = 0; row < source.Rows; row++)
        {
            var x = Array.ConvertAll(variables, values => values![row]);
            var stored = Array.ConvertAll(columns, values => values![row]);
            if (Array.Exists(x, double.IsNaN))
            {
                continue;
            }

            var outputs = formulas is null ? stored : new double[problem.Outputs];
            formulas?.Apply(x, stored, outputs);
            x.CopyTo(point[0]);
            cheap?.Evaluate(point, 0, 1, outputs);
            if (!Array.Exists(outputs, double.IsNaN) && !problem.ScoreOf(outputs).IsFailed)
            {
                evaluations.Add(new Evaluation(x, outputs));
            }
        }

        if (evaluations.Count == 0)
        {
            faults.Warn(
                item.Origin, $"Nothing of {item.Describe()} is reused: it has no good evaluation that the variables allow.");
        }

        return evaluations;
    }

    private ReuseSource? Open(DocumentNode item, Problem problem)
    {
        if (item.Text(Key, faults) is not { } written)
        {
            return null;
        }

        var path = Path.Combine(folder.Root, written);
        if (!Directory.Exists(path))
        {
            var names = problem.Variables.Select(variable => variable.Name);
            return SavedTable.Read((ScalarNode)item, folder.Root, names, faults) is { } table ? ReuseSource.Of(table) : null;
        }

        try
        {
            return ReuseSource.Of(loadRun(path));
        }
        catch (InputException fault)
        {
            faults.Add(item, fault.Message);
            return null;
        }
    }

    private bool HasColumns(DocumentNode item, ReuseSource source, Problem problem, string[] outputs)
    {
        var free = problem.Variables.Where(variable => !variable.IsPinned).Select(variable => variable.Name);
        if (free.Concat(outputs).FirstOrDefault(name => !source.Has(name)) is { } missing)
        {
            faults.Add(item, $"{item.Describe()} cannot be reused: it has no values of {Spelling.Quote(missing)}.");
            return false;
        }

        if (source.FreeVariables.Except(problem.Variables.Select(variable => variable.Name)).FirstOrDefault() is { } dropped)
        {
            faults.Add(
                item,
                $"{item.Describe()} cannot be reused: its values depend on {Spelling.Quote(dropped)}, which this problem lacks. "
                + "Keep that variable, and pin it with equal bounds.");
            return false;
        }

        return true;
    }

    /// <summary>NaN in the rows whose value the variable cannot take. Null after a fault.</summary>
    private static double[]? ValuesOf(ReuseSource source, Variable variable, bool isBounded)
    {
        if (!source.Has(variable.Name))
        {
            return [.. Enumerable.Repeat(variable.Lower, source.Rows)];
        }

        return variable.Choices is null
            ? source.Numbers(variable.Name)?.Select(number => Allowed(variable.Accept(number, isBounded))).ToArray()
            : source.Words(variable.Name)?.Select(word => Allowed(variable.Read(word, isBounded))).ToArray();

        static double Allowed(VariableValue value) => value.Fault is null ? value.Value : double.NaN;
    }
}
