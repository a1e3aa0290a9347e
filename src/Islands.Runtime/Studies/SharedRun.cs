using System.Diagnostics;
using Islands.Core;
using Islands.Core.Contracts;
using Islands.Core.Evolution;
using Islands.Core.Objectives;
using Islands.Core.Results;

namespace Islands.Runtime.Studies;

/// <summary>What one worker made of consecutive points, and how long it took.</summary>
internal sealed record PointResults(double[] Outputs, string?[] Failures, double Seconds);

/// <summary>
/// A run that begins with one worker and, if it is slow and others are spare, goes on with all its islands' points shared out.
/// The islands are told the same things either way, so the outcome is the same.
/// </summary>
internal sealed class SharedRun(RunSpec spec)
{
    /// <summary>A quicker point costs little more than sending it to another worker.</summary>
    private const double SlowSeconds = 2e-3;

    /// <summary>One slow call may be the start of a program, so it takes a second one, unless it was this long.</summary>
    private const double SurelySlowSeconds = 2;

    private readonly Archipelago _archipelago = new(spec);
    private readonly Dictionary<(int Island, long Number), SentPoint> _sent = [];
    private IslandRequest? _unfinished;
    private double _recentSeconds;
    private int _slowCalls;

    /// <summary>How much longer the run would have taken with one worker.</summary>
    public double SecondsSaved { get; private set; }

    private bool IsQuick => _recentSeconds is > 0 and < SlowSeconds;

    /// <summary>The outcome, or null if the run has stopped so as to go on with <see cref="Share"/>.</summary>
    public Outcome? RunAlone(IWorker worker, Func<bool> areWorkersSpare, CancellationToken cancellation)
    {
        while (_archipelago.TryBegin(out var island))
        {
            while (island.TryAsk(out var pending))
            {
                var failures = new string?[pending.Count];
                for (var done = 0; done < pending.Count;)
                {
                    cancellation.ThrowIfCancellationRequested();
                    if (_slowCalls >= 2 && areWorkersSpare())
                    {
                        _unfinished = new IslandRequest(island, pending, failures, done);
                        return null;
                    }

                    var count = IsQuick ? pending.Count - done : 1;
                    var outputs = pending.Outputs.Slice(done * pending.Width, count * pending.Width);
                    var started = Stopwatch.GetTimestamp();
                    worker.Evaluate(pending.Points, pending.First + done, outputs, failures.AsSpan(done, count), cancellation);
                    LearnCost(Stopwatch.GetElapsedTime(started).TotalSeconds / count);
                    done += count;
                }

                island.Tell(pending, failures);
            }

            _archipelago.End(island);
        }

        return _archipelago.Outcome;
    }

    /// <param name="evaluate">Has some worker evaluate points in the user's units, given one after another.</param>
    /// <param name="cancellation">Abandons the run.</param>
    public Outcome Share(Func<double[], Task<PointResults>> evaluate, CancellationToken cancellation)
    {
        List<(IslandRequest Request, Task Answered)> waiting = [(_unfinished!, Send(_unfinished!, evaluate))];
        while (waiting.Count > 0)
        {
            var started = Stopwatch.GetTimestamp();
            var first = Task.WaitAny([.. waiting.Select(entry => entry.Answered)], cancellation);
            SecondsSaved -= Stopwatch.GetElapsedTime(started).TotalSeconds;
            var answered = waiting[first].Request;
            waiting.RemoveAt(first);
            Tell(answered);
            GoOn(answered.Island);

            // What free islands hear of each other depends on their order, so they still take turns.
            while ((waiting.Count == 0 || !spec.IsFree) && _archipelago.TryBegin(out var island))
            {
                GoOn(island);
            }
        }

        return _archipelago.Outcome;

        void GoOn(Island island)
        {
            if (island.TryAsk(out var pending))
            {
                var request = new IslandRequest(island, pending, new string?[pending.Count], Done: 0);
                waiting.Add((request, Send(request, evaluate)));
            }
            else
            {
                _archipelago.End(island);
            }
        }
    }

    /// <summary>Sends the points that an earlier request has not. The task ends when the island can be told.</summary>
    private Task Send(IslandRequest request, Func<double[], Task<PointResults>> evaluate)
    {
        var pending = request.Pending;
        var unsent = Enumerable.Range(request.Done, pending.Offered - request.Done).Where(i => !_sent.ContainsKey(request.KeyOf(i)));
        foreach (var chunk in unsent.ToArray().Chunk(IsQuick ? Math.Max(1, pending.Offered) : 1))
        {
            var results = evaluate([.. chunk.SelectMany(i => pending.X(i).ToArray())]);
            foreach (var (place, i) in chunk.Index())
            {
                _sent[request.KeyOf(i)] = new SentPoint(results, place);
            }
        }

        return Task.WhenAll(Enumerable.Range(request.Done, pending.Count - request.Done).Select(i => _sent[request.KeyOf(i)].Results));
    }

    private void Tell(IslandRequest request)
    {
        var pending = request.Pending;
        for (var i = request.Done; i < pending.Count; i++)
        {
            _sent.Remove(request.KeyOf(i), out var sent);
            var results = sent.Results.GetAwaiter().GetResult();
            results.Outputs.AsSpan(sent.Place * pending.Width, pending.Width).CopyTo(pending.OutputsOf(i));
            request.Failures[i] = results.Failures[sent.Place];
            var seconds = results.Seconds / results.Failures.Length;
            SecondsSaved += seconds;
            LearnCost(seconds);
        }

        request.Island.Tell(pending, request.Failures);
    }

    /// <summary>The estimate falls by halves, so that a few points that fail at once do not make the objective look quick.</summary>
    private void LearnCost(double secondsEach)
    {
        _recentSeconds = Math.Max(secondsEach, _recentSeconds / 2);
        _slowCalls = secondsEach < SlowSeconds ? 0 : _slowCalls + (secondsEach < SurelySlowSeconds ? 1 : 2);
    }

    private readonly record struct SentPoint(Task<PointResults> Results, int Place);

    /// <summary>An island's points, of which the first <paramref name="Done"/> already have their outputs.</summary>
    private sealed record IslandRequest(Island Island, PendingPoints Pending, string?[] Failures, int Done)
    {
        public (int, long) KeyOf(int index) => (Island.Index, Pending.Numbers?[index] ?? (Pending.Number + index));
    }
}
