namespace Islands.Analysis.Statistics;

/// <summary>Ranks from 1 for the least item. Equal items share the mean of their ranks.</summary>
/// <param name="Values">The rank of each item, in the items' order.</param>
/// <param name="TieTerm">Σ (t³ - t) over the groups of t equal items, by which ties shrink a rank statistic's variance.</param>
internal sealed record Ranks(double[] Values, double TieTerm)
{
    public static Ranks Of<T>(IReadOnlyList<T> items)
        where T : IComparable<T>
    {
        var order = Enumerable.Range(0, items.Count).OrderBy(i => items[i]).ToArray();
        var (values, tieTerm) = (new double[order.Length], 0.0);
        for (int first = 0, end = 1; first < order.Length; end++)
        {
            if (end == order.Length || items[order[end]].CompareTo(items[order[first]]) != 0)
            {
                foreach (var item in order.AsSpan(first..end))
                {
                    values[item] = (first + 1 + end) / 2.0;
                }

                double size = end - first;
                (first, tieTerm) = (end, tieTerm + (size * size * size) - size);
            }
        }

        return new Ranks(values, tieTerm);
    }
}
