using Islands.Core.Algorithms;
using Islands.Core.State;

namespace Islands.Core.Evolution;

/// <summary>Decides when an island starts afresh, and which migrants it lets in afterwards.</summary>
internal sealed class RestartRule(IslandOptions options)
{
    private double _progressAtRestart;

    /// <summary>Asked after every generation.</summary>
    public bool IsDue(Algorithm algorithm) => options.Restart && algorithm.HasConverged;

    public void Restart(double progress) => _progressAtRestart = progress;

    /// <summary>The run's progress as the present algorithm sees it: 0 at its start, and 1 at the end of the budget.</summary>
    public double Rescale(double progress) =>
        _progressAtRestart >= 1 ? 1 : Math.Clamp((progress - _progressAtRestart) / (1 - _progressAtRestart), 0, 1);

    public void Persist(StateCodec state) => state.Sync(ref _progressAtRestart);
}
