using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Contracts;

/// <summary>An island's running totals. The best is the best point that the island itself evaluated.</summary>
internal record struct Tally(
    Score Best,
    long Evaluations,
    long Failures,
    long Generations,
    long MigrantsAccepted,
    long ArchiveMembersReceived,
    long Restarts)
{
    public static Tally Empty => default(Tally) with { Best = Score.Failed };
}

/// <summary>A new best of an island, at that evaluation of the epoch, counted from 1.</summary>
internal readonly record struct Improvement(long Offset, Score Score);

/// <summary>
/// An island at one moment: its own evaluations so far, its best member, and the diversity measures r_s and r_f.
/// </summary>
internal readonly record struct Sample(long Evaluations, long Generation, Score Best, double PointSpread, double ValueSpread);

/// <summary>
/// An island's case for a share of the budget: the best that it found unaided, and how much its algorithm asks for. Where
/// a front is shared, the weight is what the epoch added to it.
/// </summary>
internal readonly record struct BudgetClaim(Score OwnBest, double BudgetWeight)
{
    /// <summary>That of an algorithm that names none. With integers, populations do better than descents.</summary>
    public static double UsualWeight(SearchSpace space) => space.Integers.Count > 0 ? 1.5 : 0.5;
}

/// <summary>A point in the user's units with the objective's outputs, and the reason if it failed.</summary>
internal sealed record Evaluation(double[] X, double[] Outputs, string Failure = "")
{
    public static Evaluation? Persist(StateCodec state, Evaluation? evaluation)
    {
        if (!state.Synced(evaluation is not null))
        {
            return null;
        }

        var (x, outputs, failure) = evaluation ?? new Evaluation([], []);
        state.SyncArray(ref x);
        state.SyncArray(ref outputs);
        state.SyncText(ref failure);
        return new Evaluation(x, outputs, failure);
    }
}

/// <summary>A point in the user's units that may be the best of a noisy objective, and a score that says how likely.</summary>
internal sealed record Leader(double[] X, Score Score);

/// <summary>What an island tells the planner after an epoch.</summary>
internal sealed record EpochReport(int Island, int Epoch, long Quota, long Spent, Tally Tally, ulong Digest)
{
    public Improvement[] Improvements { get; init; } = [];

    /// <summary>The point of the last improvement.</summary>
    public Evaluation? Best { get; init; }

    /// <summary>The island's first failure, in the epoch that had it.</summary>
    public Evaluation? Failure { get; init; }

    public Sample[] Samples { get; init; } = [];

    /// <summary>Points that the island has handed out, and that a later report will count.</summary>
    public int OpenPoints { get; init; }

    /// <summary>If the grant asked for them, the marks of the epoch's points, in order. See <see cref="PointHash"/>.</summary>
    public ulong[] Points { get; init; } = [];

    /// <summary>The values of the points that the grant assigned.</summary>
    public Evaluation[] Assigned { get; init; } = [];

    /// <summary>With the stop rule <c>converged</c>, where independent starts have ended.</summary>
    public Score[] FinishedStarts { get; init; } = [];

    /// <summary>With a noisy objective, the centre of the better members, and the members' median score.</summary>
    public Leader? Center { get; init; }

    public BudgetClaim Claim { get; init; }

    /// <summary>The value of this epoch's last evaluation, if it met the target.</summary>
    public double? TargetValue { get; init; }

    /// <summary>The island has met the target or done its generations, and spends no more.</summary>
    public bool IsDone { get; init; }
}
