using System.Runtime.CompilerServices;
using Islands.Core.Numerics;
using Islands.Core.Options;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Differential;

/// <summary>
/// Differential evolution (Storn and Price, 1997). Its descendants differ in their parts: the control of F and CR, the archive,
/// and a population that shrinks as in L-SHADE (Tanabe and Fukunaga, 2014).
/// </summary>
internal sealed class DifferentialEvolution(
    SearchContext context, int population, Strategy strategy, ParameterControl control, DonorArchive archive) : Algorithm(context)
{
    private readonly DonorChoice _donors = new(strategy, population);
    private readonly TrialPlan _plan = new(population);
    private readonly Successes _successes = new(population);
    private bool _hasEvolved;

    /// <summary>p, the share of the members that pbest comes from. Null draws it from [2/N, 0.2] for each trial.</summary>
    public Schedule? EliteShare { get; init; }

    /// <summary>The size that the population falls to, linearly over the budget.</summary>
    public int? FinalPopulation { get; init; }

    public override Population Archive => archive.Capacity > 0 ? archive.Members : base.Archive;

    public override bool RepairsWholeBatches => true;

    public override bool HasConverged => _hasEvolved && Collapse.IsComplete(Members, Space.Box);

    public override void Ask(Population batch, double progress)
    {
        if (Members.Count == 0)
        {
            AskUniform(batch, population);
            return;
        }

        if (FinalPopulation is { } final)
        {
            ShrinkTo((int)(new Schedule(population, final).At(progress) + 0.5));
        }

        var count = Members.Count;
        batch.Resize(count);
        control.Draw(_plan, count, progress);
        var donors = _donors.Pick(Members, EliteShare?.At(progress), archive, Random);
        _plan.Build(donors, strategy.Crossover, Members.Points, count, archive.Members.Points, batch.Points, Random);
        Context.Repair.Apply(batch.Points.Slice(0, count), Members.Points.Slice(0, count));
    }

    public override void Tell(Population batch)
    {
        if (Members.Count == 0)
        {
            Members.CopyFrom(batch);
            return;
        }

        _successes.Find(Members.Scores, batch.Scores);
        control.Learn(_plan, _successes, Members.Scores, batch.Scores);
        ReplaceParents(batch);
        archive.EndGeneration(Members, _successes);
        _hasEvolved = true;
    }

    public override bool AdmitToArchive(Population members, int index)
    {
        if (!archive.Accepts(members[index], Members))
        {
            return false;
        }

        archive.Add(members, index);
        return true;
    }

    protected override void PersistSearch(StateCodec state)
    {
        state.Sync(_plan.F.AsSpan(0, Members.Count));
        state.Sync(_plan.CR.AsSpan(0, Members.Count));
        state.Sync(ref _hasEvolved);
        control.Persist(state);
        archive.Persist(state);
    }

    [MethodImpl(Kernel.Hot)]
    private void ReplaceParents(Population trials)
    {
        var winners = _successes.Indices;
        if (archive.Capacity == 0)
        {
            Displace(winners);
        }

        foreach (var i in winners)
        {
            if (archive.Capacity > 0 && trials.Scores[i] < Members.Scores[i])
            {
                archive.Add(Members, i);
            }

            Members.Set(i, trials, i);
        }
    }

    private void ShrinkTo(int size)
    {
        while (Members.Count > size)
        {
            Members.RemoveAt(Members.IndexOfWorst());
        }

        archive.Shrink(Members.Count / (double)population);
    }
}
