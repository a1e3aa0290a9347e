using Islands.Core.Contracts;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Planning;

/// <summary>
/// An island's weight is the budget weight of its algorithm, times a factor for the rank of what it found unaided, times a factor
/// for having lately improved on the whole run. Scores are only compared, so the objective's scale does not matter. The factors
/// are bounded, so a slow starter keeps a share however far behind it is.
/// </summary>
internal sealed class AdaptiveAllocation(RunSpec spec) : Allocation
{
    private const double LeaderBonus = 3;
    private const double RecordBonus = 3;
    private const double GenerationsOfPatience = 10;

    private readonly int[] _generation = [.. spec.Solver.Islands.Select(island => island.Options.GenerationSize(spec.Space))];
    private readonly Score[] _ownBest = [.. spec.Solver.Islands.Select(_ => Score.Failed)];
    private readonly double[] _budgetWeight = [.. spec.Solver.Islands.Select(island => island.Options.FirstBudgetWeight)];
    private readonly double[] _momentum = new double[spec.IslandCount];
    private readonly int[] _order = new int[spec.IslandCount];
    private Score _record = Score.Failed;

    public override void Observe(IReadOnlyList<EpochReport> reports)
    {
        var before = _record;
        foreach (var report in reports)
        {
            _record = report.Tally.Best < _record ? report.Tally.Best : _record;
        }

        foreach (var report in reports)
        {
            var island = report.Island;
            (_ownBest[island], _budgetWeight[island]) = (report.Claim.OwnBest, report.Claim.BudgetWeight);
            var patience = GenerationsOfPatience * _generation[island];
            var holdsNewRecord = report.Tally.Best == _record && _record < before;
            _momentum[island] = holdsNewRecord ? 1 : _momentum[island] * Math.Max(0, 1 - (report.Spent / patience));
        }
    }

    public override void Weigh(Span<double> weights, double progress)
    {
        Ranking.Best(_ownBest, _order);
        var rank = 0;
        for (var place = 0; place < _order.Length; place++)
        {
            var island = _order[place];
            rank = place > 0 && _ownBest[_order[place - 1]] < _ownBest[island] ? place : rank;
            var lead = 1 - (rank / (double)Math.Max(1, _order.Length - 1));
            var byRank = 1 + (LeaderBonus * lead * lead * lead);
            weights[island] = _budgetWeight[island] * byRank * (1 + (RecordBonus * _momentum[island]));
        }
    }

    public override void Persist(StateCodec state)
    {
        state.Sync(_ownBest.AsSpan());
        state.Sync(_budgetWeight.AsSpan());
        state.Sync(_momentum.AsSpan());
        state.Sync(ref _record);
    }
}
