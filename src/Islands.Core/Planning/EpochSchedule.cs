using Islands.Core.Contracts;

namespace Islands.Core.Planning;

/// <summary>
/// The length of epochs. They start at about one generation and grow with the evaluations spent, never with the clock: a small
/// budget still adapts, and a long run of cheap evaluations is not drowned in messages.
/// </summary>
internal sealed class EpochSchedule(RunSpec spec)
{
    private const int SpentPerEpoch = 25;
    private const int CoordinatesPerIslandEpoch = 4_000_000;
    private const int EpochsPerStall = 10;

    private readonly long _generation = spec.Solver.Islands.Sum(island => (long)island.Options.GenerationSize(spec.Space));

    /// <summary>The quotas of all islands together in the epoch that follows that many evaluations.</summary>
    public long EpochSize(long spent)
    {
        if (spec.Parallel.IsGiven)
        {
            return spec.Parallel.IsAuto ? _generation : spec.Parallel.Window;
        }

        if (spec.Solver.Migration.Every is { } every)
        {
            return (long)Math.Min((double)every * spec.IslandCount, 1e15);
        }

        var longest = (long)spec.IslandCount * CoordinatesPerIslandEpoch / spec.Space.Box.Lower.Length;
        var size = Math.Max(_generation, Math.Min(spent / SpentPerEpoch, longest));
        return Math.Max(spec.IslandCount, Math.Min(size, spec.Stop.Stall / EpochsPerStall ?? size));
    }
}
