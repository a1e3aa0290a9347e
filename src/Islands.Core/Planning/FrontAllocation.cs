using Islands.Core.Contracts;
using Islands.Core.State;

namespace Islands.Core.Planning;

/// <summary>
/// An island's weight follows what its latest evaluations have added to the front. Every island keeps a little.
/// </summary>
internal sealed class FrontAllocation(RunSpec spec) : Allocation
{
    // Our choices, tuned on the problems that the benchmark of fronts marks as such.
    private const double LeastWeight = 0.1;

    /// <summary>The share of an island's record that each epoch keeps.</summary>
    private const double Memory = 0.8;

    private readonly double[] _gains = new double[spec.IslandCount];
    private readonly double[] _spent = new double[spec.IslandCount];

    public override void Observe(IReadOnlyList<EpochReport> reports)
    {
        foreach (var report in reports.Where(report => report.Spent > 0))
        {
            // The floor keeps a long drought from ending in subnormal numbers.
            _gains[report.Island] = Math.Max(1e-100, (Memory * _gains[report.Island]) + report.Claim.BudgetWeight);
            _spent[report.Island] = (Memory * _spent[report.Island]) + report.Spent;
        }
    }

    public override void Weigh(Span<double> weights, double progress)
    {
        var best = Enumerable.Range(0, weights.Length).Max(RateOf);
        for (var island = 0; island < weights.Length; island++)
        {
            weights[island] = LeastWeight + (_spent[island] > 0 ? RateOf(island) / best : 1);
        }
    }

    public override void Persist(StateCodec state)
    {
        state.Sync(_gains.AsSpan());
        state.Sync(_spent.AsSpan());
    }

    private double RateOf(int island) => _spent[island] > 0 ? _gains[island] / _spent[island] : 0;
}
