using Islands.Core.Objectives;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Execution.Dispatch;

/// <summary>
/// Keeps a node's faults from being taken for the objective's. A point that fails, or is far overdue, is tried on another node.
/// A node that fails where others succeed, or holds them up, is benched, and later tries one point at a time until it does well.
/// With one node every answer counts. It uses no clock: time passes by <see cref="OnTick"/>.
/// </summary>
internal sealed class SecondOpinions(Problem problem)
{
    /// <summary>So many failures in a row, refuted failures or slow calls are no longer chance.</summary>
    private const int Streak = 3;

    private const double TimesSlower = 5;
    private const double TimesTheLongest = 2;
    private const int FewestToCompare = 5;

    /// <summary>Below these, a difference is more likely a busy moment, a program's start or a node that is being lost.</summary>
    private const double ShortestSlowCall = 0.25;
    private const double ShortestOverdue = 15;

    private readonly Dictionary<Assignment, Attempts> _running = new(ReferenceEqualityComparer.Instance);
    private readonly List<Attempts> _waiting = [];
    private readonly KnownFailures _known = new();
    private double _now;

    public IReadOnlyList<Host> Hosts { get; set; } = [];

    public bool AreAllTrusted => Hosts.All(host => host.Health is { IsBenched: false, Doubts: 0 });

    /// <summary>The hosts that may be given new points. If none is trusted, all of them are.</summary>
    public IEnumerable<Host> Takers => Hosts.Any(IsTrusted) ? Hosts.Where(host => IsTrusted(host) || MayTryAgain(host)) : Hosts;

    public void OnAssigned(Assignment assignment) => Start(new Attempts(assignment), assignment);

    /// <summary>Whether an answer counts. One that is doubted does not, nor one that comes second.</summary>
    public bool Counts(Assignment assignment, Worked worked, bool isNothingWaiting, List<DispatchCommand> commands)
    {
        var (attempts, host) = (End(assignment), assignment.Host);
        var hasFailed = Array.TrueForAll(worked.Failures, failure => failure is not null);
        if (!hasFailed && !problem.IsRuledOut(worked.Outputs))
        {
            OnSuccess(host, worked.Seconds / assignment.Keys.Length, isNothingWaiting, commands);
        }

        if (attempts.IsSettled)
        {
            return false;
        }

        if (!hasFailed)
        {
            Refute(attempts, commands);
            BenchOvertaken(attempts, worked.Seconds, commands);
            Settle(attempts);
            return true;
        }

        var wasProven = host.Health.IsProven;
        var isPlausible = _known.Has(worked.Failures[0]!) && wasProven && ++host.Health.FailuresInARow < Streak;

        // Two nodes may break at the same moment, so the first failure that counts takes three.
        var isConfirmed = wasProven && attempts.Failures.Count + 1 >= (_known.HasAny ? 2 : Streak);
        if ((isPlausible && attempts.Failures.Count == 0) || isConfirmed || !HasOtherToAsk(attempts, host))
        {
            host.Health.FailuresInARow = isPlausible ? host.Health.FailuresInARow : 0;
            Confirm(attempts);
            return true;
        }

        attempts.Held = (assignment, worked);
        Doubt(attempts, host, worked.Failures[0]!);
        return false;
    }

    /// <summary>The node cannot run the objective at all.</summary>
    public void OnUnfit(Assignment assignment, string reason, List<DispatchCommand> commands)
    {
        var attempts = End(assignment);
        if (Hosts.Count > 1)
        {
            Bench(assignment.Host, $"cannot run the objective. {reason}", commands);
        }

        if (!attempts.IsSettled)
        {
            Doubt(attempts, assignment.Host, reason);
        }
    }

    /// <summary>Returns whether nobody else sees to the points.</summary>
    public bool OnLost(Assignment assignment)
    {
        var attempts = End(assignment);
        Hosts = [.. Hosts.Where(host => host != assignment.Host)];
        if (attempts.IsSettled || attempts.Running.Count > 0)
        {
            return false;
        }

        _waiting.Remove(attempts);
        if (attempts.Failures.Count > 0)
        {
            _waiting.Add(attempts);
        }

        return attempts.Failures.Count == 0;
    }

    /// <summary>Asks a second node for each point that keeps idle workers waiting far longer than points take there.</summary>
    public void OnTick(double seconds, bool isNothingWaiting)
    {
        _now += seconds;
        if (!isNothingWaiting || Hosts.Count < 2)
        {
            return;
        }

        foreach (var ofHost in _running.GroupBy(pair => pair.Key.Host).Where(work => AreOthersIdle(work.Key)))
        {
            if (TimesOfOthers(ofHost.Key) is not { } usual)
            {
                continue;
            }

            var limit = Math.Max(TimesSlower * usual.Mean, TimesTheLongest * usual.Longest);
            var least = ofHost.Key.Health.IsBenched ? ShortestSlowCall : ShortestOverdue;
            foreach (var (assignment, attempts) in ofHost)
            {
                if (attempts is { IsSettled: false, IsDuplicated: false, Running: [var only] }
                    && _now - only.Since > Math.Max(least, limit * assignment.Keys.Length))
                {
                    attempts.IsDuplicated = true;
                    _waiting.Add(attempts);
                }
            }
        }
    }

    /// <summary>Gives the points in doubt to free workers. Returns the failures for which no node is left to ask.</summary>
    public List<(Assignment Assignment, Worked Worked)> AssignWork(List<DispatchCommand> commands)
    {
        var unrefuted = new List<(Assignment, Worked)>();
        foreach (var attempts in _waiting.Count == 0 || Hosts.Count == 0 ? [] : _waiting.ToArray())
        {
            if (Host.Freest(BestToAsk(attempts)) is { } host)
            {
                host.Free--;
                _waiting.Remove(attempts);
                var assignment = attempts.First with { Host = host };
                Start(attempts, assignment);
                commands.Add(new SendWork(assignment));
            }
            else if (attempts.Running.Count == 0 && Hosts.All(attempts.HasTried))
            {
                Confirm(attempts);
                var (last, reason) = attempts.Failures[^1];
                if (attempts.Held is { } held)
                {
                    unrefuted.Add(held);
                }
                else
                {
                    commands.Add(new FailRun($"On node {last.Node.Address}: {reason}"));
                }
            }
        }

        return unrefuted;
    }

    private static bool IsTrusted(Host host) => host.Health is { IsBenched: false, Doubts: < Streak };

    private bool MayTryAgain(Host host) =>
        host.Health.BenchedUntil <= _now && host.Health.Doubts == 0 && host.Free == host.Workers;

    private bool AreOthersIdle(Host host) => Hosts.Any(other => other != host && other.Free > 0 && IsTrusted(other));

    /// <summary>Where no node has ever given a value, a few are asked, and not all of a large cluster.</summary>
    private bool HasOtherToAsk(Attempts attempts, Host host) =>
        (attempts.Running.Count > 0 || Hosts.Any(other => other != host && !attempts.HasTried(other)))
        && !(_known.HasAny && attempts.Failures.Count > 0 && Hosts.All(other => other.Health.Times.Count == 0));

    private IEnumerable<Host> BestToAsk(Attempts attempts)
    {
        static int Rank(Host host) => host.Health.IsBenched ? 2 : host.Health.IsProven ? 0 : 1;
        var untried = Hosts.Where(host => !attempts.HasTried(host) && (attempts.Running.Count == 0 || !host.Health.IsBenched));
        return untried.GroupBy(Rank).MinBy(hosts => hosts.Key) ?? Enumerable.Empty<Host>();
    }

    private (double Mean, double Longest)? TimesOfOthers(Host host)
    {
        var times = Hosts.Where(other => other != host && !other.Health.IsBenched).SelectMany(o => o.Health.Times).ToArray();
        return times.Length >= FewestToCompare ? (times.Average(), times.Max()) : null;
    }

    private void Start(Attempts attempts, Assignment assignment)
    {
        attempts.Running.Add((assignment, _now));
        _running[assignment] = attempts;
    }

    private Attempts End(Assignment assignment)
    {
        _running.Remove(assignment, out var attempts);
        attempts!.Running.RemoveAll(run => ReferenceEquals(run.Assignment, assignment));
        return attempts;
    }

    private void OnSuccess(Host host, double seconds, bool isNothingWaiting, List<DispatchCommand> commands)
    {
        var health = host.Health;
        (health.IsProven, health.FailuresInARow, health.Strikes) = (true, 0, 0);
        health.AddTime(seconds);
        if (seconds > ShortestSlowCall && TimesOfOthers(host) is { } usual && seconds > TimesSlower * usual.Mean)
        {
            var holdsOthersUp = ++health.SlowCallsInARow >= Streak && isNothingWaiting && AreOthersIdle(host);
            if (holdsOthersUp || health.IsBenched)
            {
                BenchAsSlow(host, seconds, usual.Mean, commands);
            }

            return;
        }

        // An answer to a point that it got before it was benched does not end its rest.
        health.SlowCallsInARow = 0;
        if (health.BenchedUntil <= _now)
        {
            health.Reinstate();
            commands.Add(new WarnUser($"Node {host.Node.Address} does well again, and is back in this run."));
        }
    }

    private void BenchOvertaken(Attempts attempts, double seconds, List<DispatchCommand> commands)
    {
        foreach (var (slow, since) in attempts.Running.Where(run => _now - run.Since > TimesSlower * seconds))
        {
            BenchAsSlow(slow.Host, _now - since, seconds, commands);
        }
    }

    private void BenchAsSlow(Host host, double seconds, double usual, List<DispatchCommand> commands)
    {
        const double RestPerCall = 10;
        var times = $"{TimeText.OfEvaluation(seconds)} on a point, where the others take {TimeText.OfEvaluation(usual)}";
        Bench(host, $"holds the other nodes up. It spent {times}.", commands, RestPerCall * seconds);
    }

    private void Bench(Host host, string reason, List<DispatchCommand> commands, double leastRest = 0)
    {
        var health = host.Health;
        if (!health.IsBenched)
        {
            commands.Add(new WarnUser(
                $"Node {host.Node.Address} is benched, and its points are tried elsewhere, uncounted. It {reason}"));
        }

        if (!(health.BenchedUntil > _now))
        {
            health.Bench(_now, leastRest);
        }
    }

    private void Doubt(Attempts attempts, Host host, string reason)
    {
        host.Health.IsProven = false;
        host.Health.Doubts++;
        attempts.Failures.Add((host, reason));
        _waiting.Remove(attempts);
        if (attempts.Running.Count == 0)
        {
            _waiting.Add(attempts);
        }
    }

    /// <summary>The points have succeeded, so their failures were the nodes'.</summary>
    private void Refute(Attempts attempts, List<DispatchCommand> commands)
    {
        foreach (var (host, reason) in attempts.Failures)
        {
            if (++host.Health.Strikes >= Streak || host.Health.IsBenched)
            {
                Bench(host, $"fails at points where others succeed. {reason}", commands);
            }
        }
    }

    /// <summary>The failure is the point's, so it says nothing against the nodes.</summary>
    private void Confirm(Attempts attempts)
    {
        foreach (var (host, reason) in attempts.Failures)
        {
            _known.Add(reason);
            host.Health.FailuresInARow = 0;
            host.Health.IsProven = host.Health is { Times.Count: > 0, Strikes: 0, Doubts: 1, IsBenched: false };
        }

        Settle(attempts);
    }

    private void Settle(Attempts attempts)
    {
        attempts.IsSettled = true;
        attempts.Failures.ForEach(failure => failure.Host.Health.Doubts--);
        _waiting.Remove(attempts);
    }
}
