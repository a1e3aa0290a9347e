using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Runtime.Jobs.Documents;
using Islands.Runtime.Jobs.Tables;

namespace Islands.Runtime.Jobs;

/// <summary>Reads <c>start</c>: a list of points, one point, or the path of a CSV file with a column for each variable.</summary>
internal static class StartReader
{
    public static IReadOnlyList<double[]> Read(
        DocumentNode start, IReadOnlyList<Variable> variables, bool isBounded, JobFolder folder, Faults faults)
    {
        var rows = start switch
        {
            ScalarNode path => Table(path, variables, folder, faults),
            ListNode { Items: [ScalarNode, ..] } => [start],
            _ => start.AsList(),
        };
        return IsOverLimit(start, rows.Count, variables.Count, faults)
            ? []
            : [.. rows.Select(row => StartPoint.Read(row, variables, isBounded, faults)).OfType<double[]>()];
    }

    /// <summary>Warns if the budget would end before the search begins.</summary>
    public static void CheckBudget(RunSpec spec, Origin origin, Faults faults)
    {
        var points = spec.Problem.Start.Count;
        if (spec.Stop.BudgetFor(spec.Space.Dimension) is { } budget && points > budget)
        {
            faults.Warn(
                origin,
                $"There are {points} start points, and the budget of {budget} evaluations ends before they are all tried. "
                + "Raise it, or take an earlier run's evaluations at no cost with 'reuse'.");
        }
    }

    /// <summary>The table's rows as lists of the variables' values. A pinned variable needs no column.</summary>
    private static List<DocumentNode> Table(ScalarNode path, IReadOnlyList<Variable> variables, JobFolder folder, Faults faults)
    {
        if (SavedTable.Read(path, folder.Root, variables.Select(variable => variable.Name), faults) is not { } table)
        {
            return [];
        }

        if (table.Rows == 0)
        {
            faults.Add(path, $"{Spelling.Quote(path.Text)} has no points under a header that names the variables.");
            return [];
        }

        var numbers = new TableNumbers(table);
        var columns = variables.Select(ValuesOf).OfType<double[]>().ToArray();
        return columns.Length < variables.Count || IsOverLimit(path, table.Rows, variables.Count, faults)
            ? []
            : [.. Enumerable.Range(0, table.Rows).Select(Row)];

        double[]? ValuesOf(Variable variable)
        {
            if (variable.IsPinned && !table.Has(variable.Name))
            {
                return [.. Enumerable.Repeat(variable.Lower, table.Rows)];
            }

            return table.Column(variable.Name) is { } column ? numbers.Of(column, variable) : null;
        }

        DocumentNode Row(int row) => new ListNode(
            table.OriginOf(row),
            [.. variables.Select((variable, j) => new ScalarNode(table.OriginOf(row), variable.TextOf(columns[j][row])))]);
    }

    private static bool IsOverLimit(DocumentNode start, int points, int variables, Faults faults)
    {
        var isOver = (long)points * variables > Limits.StartCoordinates;
        if (isOver)
        {
            faults.Add(start, $"The start points hold more than the limit of {Limits.StartCoordinates} numbers.");
        }

        return isOver;
    }
}
