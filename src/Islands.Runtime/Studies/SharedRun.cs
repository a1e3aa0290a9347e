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
    private readonly Archipelago _archipelago = new(spec);
    private readonly PointRecord _record = new(spec);
    private readonly CallCost _cost = new();

    /// <summary>The points that have been sent and that no island has been told of.</summary>
    private readonly Dictionary<SentKey, SentPoint> _sent = [];
    private IslandRequest? _unfinished;

    /// <summary>How much longer the run would have taken with one worker.</summary>
    public double SecondsSaved { get; private set; }

    /// <summary>The outcome, or null if the run has stopped so as to go on with <see cref="Share"/>.</summary>
    public Outcome? RunAlone(IWorker worker, Func<bool> areWorkersSpare, CancellationToken cancellation)
    {
        var own = _record.Before(_cost.Timing(worker));
        while (_archipelago.TryBegin(out var island))
        {
            while (island.TryAsk(out var pending))
            {
                var failures = new string?[pending.Count];
                for (var done = 0; done < pending.Count;)
                {
                    cancellation.ThrowIfCancellationRequested();
                    if (_cost.IsSlow && areWorkersSpare())
                    {
                        _unfinished = new IslandRequest(island, pending, failures, done);
                        return null;
                    }

                    var count = _cost.IsQuick ? pending.Count - done : 1;
                    var outputs = pending.Outputs.Slice(done * pending.Width, count * pending.Width);
                    own.Evaluate(pending.Points, pending.First + done, outputs, failures.AsSpan(done, count), cancellation);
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

    /// <summary>Sends the points that are neither known nor under way. The task ends when the island can be told.</summary>
    private Task<PointResults[]> Send(IslandRequest request, Func<double[], Task<PointResults>> evaluate)
    {
        var pending = request.Pending;
        var unsent = Enumerable.Range(request.Done, pending.Offered - request.Done)
            .Where(i => !IsKnown(KeyOf(request, i)) && !_sent.ContainsKey(KeyOf(request, i)))
            .DistinctBy(i => KeyOf(request, i));
        foreach (var chunk in unsent.ToArray().Chunk(_cost.IsQuick ? Math.Max(1, pending.Offered) : 1))
        {
            var results = evaluate([.. chunk.SelectMany(i => pending.X(i).ToArray())]);
            foreach (var (place, i) in chunk.Index())
            {
                _sent[KeyOf(request, i)] = new SentPoint(results, place);
            }
        }

        request.Keys.AddRange(Enumerable.Range(request.Done, pending.Count - request.Done).Select(i => KeyOf(request, i)));
        return Task.WhenAll(request.Keys.Where(_sent.ContainsKey).Select(key => _sent[key].Results));
    }

    private void Tell(IslandRequest request)
    {
        var pending = request.Pending;
        for (var i = request.Done; i < pending.Count; i++)
        {
            var key = request.Keys[i - request.Done];
            var value = _sent.Remove(key, out var sent) ? Collect(key, sent, pending.Width) : _record.Find(key.Point)!;
            value.Outputs.CopyTo(pending.OutputsOf(i));
            request.Failures[i] = value.Failure.Length > 0 ? value.Failure : null;
        }

        request.Island.Tell(pending, request.Failures);
    }

    private Evaluation Collect(SentKey key, SentPoint sent, int width)
    {
        var results = sent.Results.GetAwaiter().GetResult();
        var seconds = results.Seconds / results.Failures.Length;
        SecondsSaved += seconds;
        _cost.Add(seconds);
        var outputs = results.Outputs.AsSpan(sent.Place * width, width);
        if (key.IsShared)
        {
            _record.Add(key.Point, outputs, results.Failures[sent.Place]);
        }

        return new Evaluation([], outputs.ToArray(), results.Failures[sent.Place] ?? "");
    }

    private bool IsKnown(SentKey key) => key.IsShared && _record.Find(key.Point) is not null;

    private SentKey KeyOf(IslandRequest request, int index)
    {
        var pending = request.Pending;
        var point = PointHash.Of(pending.X(index));
        return _record.IsKept
            ? new SentKey(point)
            : new SentKey(point, request.Island.Index, pending.Numbers?[index] ?? (pending.Number + index));
    }

    /// <summary>One island's numbered point or, where repeats are free, the point whoever asks for it.</summary>
    private readonly record struct SentKey(ulong Point, int? Island = null, long Number = 0)
    {
        public bool IsShared => Island is null;
    }

    private readonly record struct SentPoint(Task<PointResults> Results, int Place);

    /// <summary>An island's points, of which the first <paramref name="Done"/> already have their outputs.</summary>
    private sealed record IslandRequest(Island Island, PendingPoints Pending, string?[] Failures, int Done)
    {
        /// <summary>Those of the other points that the island waits for.</summary>
        public List<SentKey> Keys { get; } = [];
    }
}
