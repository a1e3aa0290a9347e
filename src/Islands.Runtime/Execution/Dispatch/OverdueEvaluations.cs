using Islands.Core.Numerics;
using Islands.Problems.Programs;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Jobs;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Execution.Dispatch;

/// <summary>Judges the long evaluations that nodes tell of by the whole run's times, and names each late one once.</summary>
internal sealed class OverdueEvaluations(Job job, EvaluationTimes times)
{
    private const double TimesTheMean = 10;
    private const double TimesTheLongest = 3;
    private const int FewestToCompare = 3;

    /// <summary>Nodes repeat themselves every second, so an evaluation that they have been silent about has ended.</summary>
    private const double SilenceSeconds = 3;

    private const int MostNamed = 10;

    private readonly Dictionary<(NodeId Node, ulong Point), (StillEvaluating News, double Heard)> _late = [];
    private readonly HashSet<(NodeId Node, ulong Point)> _named = [];

    private double Limit => Math.Max(TimesTheMean * times.Mean, TimesTheLongest * times.LongestCall);

    /// <summary>Returns what to tell the user, if anything.</summary>
    public string? Hear(StillEvaluating news, double now)
    {
        ForgetEnded(now);
        if (times.Calls < FewestToCompare || news.Seconds <= Limit)
        {
            return null;
        }

        var key = (news.Node, Hash.Chain(0, news.X));
        _late[key] = (news, now);
        return _named.Count < MostNamed && _named.Add(key) ? Describe(news) : null;
    }

    /// <summary>Those that are still running, oldest first.</summary>
    public OverdueEvaluation[] Read(double now)
    {
        ForgetEnded(now);
        return
        [
            .. _late.Values
                .Select(late => new OverdueEvaluation(late.News.Node.Address, late.News.X, late.News.Seconds + now - late.Heard))
                .OrderByDescending(late => late.Seconds),
        ];
    }

    private void ForgetEnded(double now)
    {
        foreach (var (key, _) in _late.Where(pair => now - pair.Value.Heard > SilenceSeconds).ToArray())
        {
            _late.Remove(key);
        }
    }

    private string Describe(StillEvaluating news)
    {
        var place = news.Node == NodeId.Local ? "this machine" : $"node {news.Node.Address}";
        var behind =
            news.Unanswered > 1 ? $"It is the first of {news.Unanswered} points that its worker has not answered.\n" : "";
        var remedy = job.Objective switch
        {
            ProgramObjective { Options.Timeout: { } timeout } =>
                $"It will count as failed at the job's 'timeout' of {TimeText.Of(timeout.TotalSeconds)}.",
            ProgramObjective =>
                $"If it hangs, add a line such as 'timeout: {(long)Math.Ceiling(news.Seconds)}s' under 'problem'. "
                + "Such an evaluation then counts as failed, and the run goes on.",
            _ => "Only a program can be given a 'timeout', so the objective must end such an evaluation itself.",
        };
        return $"An evaluation has been running for {TimeText.Of(news.Seconds)} on {place}, while the others took "
            + $"{TimeText.OfEvaluation(times.Mean)} on average."
            + FailureText.Details(new(news.X, behind + remedy), job.Spec.Problem);
    }
}
