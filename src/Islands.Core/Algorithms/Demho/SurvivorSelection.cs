using System.Runtime.InteropServices;
using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Demho;

/// <summary>
/// Cuts a pool back to the population's size by one of DEMHO's three selections. Constraints, which the paper does not have, come
/// before all of them: a point that breaks one survives only if there is room, and then the least violating.
/// </summary>
internal sealed class SurvivorSelection
{
    private readonly DemhoOptions _options;
    private readonly double[] _goals;
    private readonly FrontSorter _sorter;
    private readonly ObjectiveColumns _front;
    private readonly Indicator _indicator;
    private readonly List<int> _breaking, _missingGoals, _meetingGoals;
    private readonly bool[] _survives;
    private readonly Score[] _keys;
    private readonly double[] _worth;
    private readonly int[] _order;

    public SurvivorSelection(DemhoOptions options, SearchSpace space, int capacity)
    {
        _options = options;
        _goals = options.Selection == GoalSelection.IgnoreGoals ? [] : [.. space.Goals];
        _sorter = new FrontSorter(space.Objectives, capacity);
        _front = new ObjectiveColumns(space.Objectives, capacity);
        _indicator = Indicator.Of(options.Indicator, _front, capacity);
        _breaking = new(capacity);
        _missingGoals = new(capacity);
        _meetingGoals = new(capacity);
        _survives = new bool[capacity];
        _keys = new Score[capacity];
        _worth = new double[capacity];
        _order = new int[capacity];
    }

    /// <summary>Which members of the pool survive: <paramref name="size"/> of them, if it has as many.</summary>
    public ReadOnlySpan<bool> Choose(Population pool, int size)
    {
        Classify(pool);
        Array.Clear(_survives);
        var room = size - KeepBestFronts(pool, _meetingGoals, size);
        var ranksByFront = _options.Selection == GoalSelection.Switching && _meetingGoals.Count < _options.SwitchAt * size;
        room -= ranksByFront ? KeepBestFronts(pool, _missingGoals, room) : KeepLeastViolating(pool, _missingGoals, room);
        KeepLeastViolating(pool, _breaking, room);
        return _survives.AsSpan(0, pool.Count);
    }

    /// <summary>The first front of the best class of members: those that meet the goals, or else the constraints.</summary>
    public ReadOnlySpan<int> Leaders(Population pool)
    {
        Classify(pool);
        _sorter.Load(pool.Objectives!, CollectionsMarshal.AsSpan(_meetingGoals.Count > 0 ? _meetingGoals : _missingGoals));
        return _sorter.NextFront();
    }

    private void Classify(Population pool)
    {
        _breaking.Clear();
        _missingGoals.Clear();
        _meetingGoals.Clear();
        for (var i = 0; i < pool.Count; i++)
        {
            // Volumes and gaps mean nothing at infinity, so such a point ranks behind every finite feasible one.
            var isSound = pool.Scores[i].IsFeasible && !pool.Objectives!.Values(i).Contains(double.PositiveInfinity);
            if (!isSound)
            {
                _breaking.Add(i);
            }
            else if (GoalViolation(pool, i) > 0)
            {
                _missingGoals.Add(i);
            }
            else
            {
                _meetingGoals.Add(i);
            }
        }
    }

    private double GoalViolation(Population pool, int member)
    {
        var violation = 0.0;
        for (var m = 0; m < _goals.Length; m++)
        {
            var value = pool.Objectives![member][m];
            violation = value > _goals[m] ? Math.Max(violation, value - _goals[m]) : violation;
        }

        return violation;
    }

    private int KeepLeastViolating(Population pool, List<int> members, int room)
    {
        for (var k = 0; k < members.Count; k++)
        {
            _keys[k] = new Score(GoalViolation(pool, members[k]), pool.Scores[members[k]].Violation);
        }

        return KeepLeastKeys(CollectionsMarshal.AsSpan(members), Math.Min(room, members.Count));
    }

    private int KeepBestFronts(Population pool, List<int> members, int room)
    {
        if (members.Count <= room || room == 0)
        {
            return room == 0 ? 0 : Keep(CollectionsMarshal.AsSpan(members));
        }

        _sorter.Load(pool.Objectives!, CollectionsMarshal.AsSpan(members));
        for (var left = room; left > 0;)
        {
            var front = _sorter.NextFront();
            left -= front.Length <= left ? Keep(front) : KeepWorthiest(pool, front, left);
        }

        return room;
    }

    private int KeepWorthiest(Population pool, ReadOnlySpan<int> front, int count)
    {
        var worth = _worth.AsSpan(0, front.Length);
        _front.Load(pool.Objectives!, front);
        _indicator.Measure(worth);
        if (_options.Removal == RemovalKind.Once)
        {
            for (var k = 0; k < front.Length; k++)
            {
                _keys[k] = new Score(-worth[k], 0);
            }

            return KeepLeastKeys(front, count);
        }

        for (var kept = Keep(front); kept > count; kept--)
        {
            var least = -1;
            for (var k = 0; k < front.Length; k++)
            {
                least = _survives[front[k]] && (least < 0 || worth[k] <= worth[least]) ? k : least;
            }

            _survives[front[least]] = false;
            _indicator.Remove(least, worth);
        }

        return count;
    }

    private int KeepLeastKeys(ReadOnlySpan<int> members, int count)
    {
        Ranking.Best(_keys.AsSpan(0, members.Length), _order.AsSpan(0, count));
        foreach (var k in _order.AsSpan(0, count))
        {
            _survives[members[k]] = true;
        }

        return count;
    }

    private int Keep(ReadOnlySpan<int> members)
    {
        foreach (var member in members)
        {
            _survives[member] = true;
        }

        return members.Length;
    }
}
