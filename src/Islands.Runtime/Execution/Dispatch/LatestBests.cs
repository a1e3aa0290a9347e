using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Core.Planning;
using Islands.Core.Results;
using Islands.Core.Search;

namespace Islands.Runtime.Execution.Dispatch;

/// <summary>Each island's best evaluation as the workers deliver them. The islands' own reports may be hours older.</summary>
internal sealed class LatestBests
{
    private readonly RunSpec _spec;
    private readonly (Score Score, Evaluation? Point)[] _bests;

    public LatestBests(RunSpec spec, Journal journal)
    {
        _spec = spec;
        _bests = new (Score, Evaluation?)[spec.IslandCount];
        Array.Fill(_bests, (Score.Failed, null));
        foreach (var (key, _) in journal.Points)
        {
            Add(key.Island, journal.Find(key)!);
        }
    }

    public void Add(int island, Evaluation point)
    {
        if (_spec.Problem.ScoreOf(point.Outputs) is var score && score < _bests[island].Score)
        {
            _bests[island] = (score, point);
        }
    }

    /// <summary>The outcome of that log, with the bests that the log does not have yet.</summary>
    public Outcome AddTo(Outcome outcome, RunLog log)
    {
        var islands = outcome.Islands.ToArray();
        var (bestScore, best) = (log.BestScore, outcome.Best);
        for (var i = 0; i < islands.Length; i++)
        {
            if (_bests[i] is not (var score, { } point) || score >= log.Islands[i].Tally.Best)
            {
                continue;
            }

            islands[i] = islands[i] with { Best = _spec.Problem.Sign * score.Value, Violation = score.Violation };
            if (score < bestScore && _spec.Problem.Objectives == 1 && best?.Repeats is null)
            {
                bestScore = score;
                best = Outcome.BestPointOf(_spec, score, point, i);
            }
        }

        return outcome with { Islands = islands, Best = best };
    }
}
