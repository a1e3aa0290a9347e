using Islands.Core.Numerics;
using Islands.Core.Options;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.SuccessRate;

/// <summary>
/// L-SRTDE (Stanovov and Semenkin, 2024). Trials are bred from the newest successes, toward the best ones, which are the members.
/// The share of trials that succeed sets both F and the greed. Here a generation is evaluated whole, with one trial for each of
/// the newest points, where the authors draw a parent at random and replace after every trial.
/// </summary>
internal sealed class Lsrtde(SearchContext context, int population) : Algorithm(context)
{
    // The constants are the authors'. With SR the success rate, the mean of F is LeastMeanF + MeanFRange · tanh(FSteepness · SR),
    // and the share of the members that pbest comes from is MostEliteShare · exp(-EliteDecay · SR).
    private const double LeastMeanF = 0.4;
    private const double MeanFRange = 0.25;
    private const double FSteepness = 5;
    private const double MostEliteShare = 0.7;
    private const double EliteDecay = 7;
    private const int LeastElite = 2;
    private const double SigmaF = 0.02;
    private const double SigmaCR = 0.05;
    private const double RankPressure = 3;
    private const double FirstSuccessRate = 0.5;
    private const double FirstCR = 1;
    private const int MemorySize = 5;

    private readonly Population _newest = new(context.Space, 2 * population);
    private readonly Population _candidates = new(context.Space, 2 * population);
    private readonly TrialPlan _plan = new(population);
    private readonly Successes _successes = new(population);
    private readonly Donors _donors = DonorsFor(population);
    private readonly double[] _memoryCR = [.. Enumerable.Repeat(FirstCR, MemorySize)];
    private readonly double[] _draws = new double[Lanes.Pad(population)];
    private readonly int[] _order = new int[population];
    private double _successRate = FirstSuccessRate;
    private int _nextEntry;
    private int _oldest;
    private bool _hasEvolved;
    private Score _migrant = Score.Failed;

    public override bool HasConverged => _hasEvolved && Collapse.IsComplete(Members, Space.Box);

    public override bool RepairsWholeBatches => true;

    public override void Ask(Population batch, double progress)
    {
        if (Members.Count == 0)
        {
            AskUniform(batch, population);
            return;
        }

        ShrinkTo((int)new Schedule(population, LsrtdeOptions.LeastPopulation).At(progress));
        var count = _newest.Count;
        batch.Resize(count);
        DrawParameters(count);
        PickDonors(count);
        FollowMigrant(count);
        _plan.Build(_donors, Crossover.Binomial, _newest.Points, count, Members.Points, batch.Points, Random);
        Context.Repair.Apply(batch.Points.Slice(0, count), _newest.Points.Slice(0, count));
    }

    public override void Tell(Population batch)
    {
        if (Members.Count == 0)
        {
            _newest.CopyFrom(batch);
            _candidates.CopyFrom(batch);
            KeepBestCandidates();
            return;
        }

        _hasEvolved = true;
        _successes.Find(_newest.Scores, batch.Scores);
        _successRate = _successes.Indices.Length / (double)batch.Count;
        LearnCrossoverRate(batch);
        _candidates.CopyFrom(Members);
        foreach (var i in _successes.Indices)
        {
            _candidates.Add(batch, i);
            Renew(batch, i);
        }

        Displace(Members.Count - 1);
        KeepBestCandidates();
    }

    protected override void OnAdmitted(int slot)
    {
        _migrant = Members.Scores[slot] < _migrant ? Members.Scores[slot] : _migrant;
        Renew(Members, slot);
        _candidates.CopyFrom(Members);
        KeepBestCandidates();
    }

    protected override void PersistSearch(StateCodec state)
    {
        _newest.Persist(state);
        state.Sync(_memoryCR.AsSpan());
        state.Sync(ref _successRate);
        state.Sync(ref _migrant);
        state.Sync(ref _hasEvolved);
        state.SyncIndex(ref _nextEntry, _memoryCR.Length - 1);
        state.SyncIndex(ref _oldest, population);
    }

    private static Donors DonorsFor(int count)
    {
        int[] parents = [.. Enumerable.Range(0, count)];
        return new Donors(parents, new int[count], [.. parents], new int[count], new int[count]);
    }

    private void ShrinkTo(int size)
    {
        while (_newest.Count > size)
        {
            _newest.RemoveAt(_newest.IndexOfWorst());
        }

        Members.Resize(_newest.Count);
        _oldest %= _newest.Count;
    }

    private void DrawParameters(int count)
    {
        var tanh = 1 - (2 / (Elementary.Exp(2 * FSteepness * _successRate) + 1));
        _plan.F.AsSpan(0, Draws.Pad(count)).Fill(LeastMeanF + (MeanFRange * tanh));
        for (var i = 0; i < count; i++)
        {
            _plan.CR[i] = _memoryCR[Random.Next(_memoryCR.Length)];
        }

        Random.ScatterNormal(_plan.F.AsSpan(0, Draws.Pad(count)), SigmaF);
        Random.ScatterNormal(_plan.CR.AsSpan(0, Draws.Pad(count)), SigmaCR);
        _plan.F.CopyTo(_plan.FirstF, 0);
    }

    /// <summary>Toward one of the best members, plus a newest point chosen by rank, minus any other member.</summary>
    private void PickDonors(int count)
    {
        // The plan finds the points to move toward behind the newest ones, in the same block.
        var elite = Math.Max(LeastElite, (int)(MostEliteShare * count * Elementary.Exp(-EliteDecay * _successRate)));
        Members.Points.Slice(0, elite).CopyTo(_newest.Points.Slice(count, elite));
        _newest.Rank(_order.AsSpan(0, count));
        Random.FillTruncatedExponential(_draws.AsSpan(0, Lanes.Pad(count)), RankPressure);
        for (var i = 0; i < count; i++)
        {
            var leader = Random.Next(elite);
            _donors.Toward![i] = count + leader;
            _donors.Plus[i] = _order[Math.Min(count - 1, (int)(_draws[i] * count))];
            _donors.Minus[i] = count + ((leader + 1 + Random.Next(count - 1)) % count);
        }
    }

    /// <summary>Trials go only part of the way to a leader, so while a migrant leads, one of them starts from it.</summary>
    private void FollowMigrant(int count)
    {
        var isLeading = Members.Scores[0] == _migrant;
        _donors.Base[0] = isLeading ? count : 0;
        _donors.From![0] = isLeading ? _donors.Toward![0] : 0;
        _plan.CR[0] = isLeading ? 1 : _plan.CR[0];
    }

    /// <summary>The memory follows the share of coordinates that really changed, not the rate that was drawn.</summary>
    private void LearnCrossoverRate(Population trials)
    {
        foreach (var i in _successes.Indices)
        {
            _plan.CR[i] = Scaling.CountDifferences(trials[i], _newest[i]) / (double)Space.Dimension;
        }

        if (_successes.WeighByGain(_newest.Scores, trials.Scores))
        {
            _memoryCR[_nextEntry] = (_memoryCR[_nextEntry] + _successes.LehmerMean(_plan.CR)) / 2;
            _nextEntry = (_nextEntry + 1) % _memoryCR.Length;
        }
    }

    private void Renew(Population source, int index)
    {
        _newest.Set(_oldest, source, index);
        _oldest = (_oldest + 1) % _newest.Count;
    }

    /// <summary>The members are kept in order, best first.</summary>
    private void KeepBestCandidates()
    {
        Members.Resize(_newest.Count);
        _candidates.Rank(_order.AsSpan(0, Members.Count));
        for (var i = 0; i < Members.Count; i++)
        {
            Members.Set(i, _candidates, _order[i]);
        }
    }
}
