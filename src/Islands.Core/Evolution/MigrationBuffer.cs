using Islands.Core.Algorithms;
using Islands.Core.Contracts;
using Islands.Core.Migration;
using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Evolution;

/// <summary>An island's traffic: migrant batches that wait for the end of a generation, and those that it sent last.</summary>
internal sealed class MigrationBuffer(RunSpec spec, int island)
{
    /// <summary>Where a front is shared, each batch has other news. So many of each sender's may wait.</summary>
    private const int MostFrontBatchesWaiting = 16;

    private readonly int[] _senders = spec.Topology.SendersTo(island);
    private readonly long[] _acceptedFrom = new long[spec.Topology.SendersTo(island).Length];
    private readonly List<MigrantBatch> _waiting = [];
    private readonly List<MigrantBatch> _sent = [];
    private readonly Population _migrants = new(spec.Space);
    private readonly Population _archive = new(spec.Space);
    private readonly Population _bestBeforeRestart = new(spec.Space);
    private readonly Population _evaluations = new(spec.Space, keepsOutputs: true);
    private readonly Population _received = new(spec.Space, keepsOutputs: true);

    /// <summary>Whether this island sends all that it evaluates, which it does only if a neighbour has a use for it.</summary>
    public bool SharesEvaluations { get; } = spec.Solver.Migration.ShareEvaluations
        && spec.Topology.ReceiversOf(island).Any(receiver => spec.Solver.Islands[receiver].Options.UsesEvaluations);

    public FrontExchange? Front { get; } = spec.SharesFront ? new(spec.Space, spec.Solver.Migration.Migrants) : null;

    /// <summary>The migrant batches that neighbours may not have admitted yet. They are sent again after a restore.</summary>
    public IReadOnlyList<MigrantBatch> Sent => _sent;

    /// <summary>Migrants accepted from each sender, in the senders' order.</summary>
    public IReadOnlyList<long> AcceptedFrom => _acceptedFrom;

    public bool HasArrivals => _waiting.Count > 0;

    /// <summary>Each migrant batch takes the place of any that still waits from the same sender.</summary>
    public void Receive(IList<MigrantBatch> batches)
    {
        if (Front is not null)
        {
            Front.Receive(batches);
            var excess = _waiting.Count - (MostFrontBatchesWaiting * Math.Max(1, _senders.Length));
            _waiting.RemoveAll(batch => batch.From != island && excess-- > 0);
        }
        else if (_waiting.Count > 0)
        {
            var renewed = batches.Select(batch => batch.From).ToHashSet();
            _waiting.RemoveAll(batch => renewed.Contains(batch.From));
        }

        foreach (var batch in batches)
        {
            _waiting.Add(batch.Evaluations.Length == 0 ? batch : batch with { Evaluations = [] });
        }
    }

    /// <summary>Shows an algorithm the evaluations that came with these batches, and returns how many it had a use for.</summary>
    public int ShowEvaluations(IList<MigrantBatch> batches, Algorithm algorithm)
    {
        var used = 0;
        foreach (var batch in batches)
        {
            StateCodec.Restore(batch.Evaluations, state =>
            {
                while (state.HasMore)
                {
                    _received.Persist(state);
                    used += Enumerable.Range(0, _received.Count).Count(i => algorithm.Observe(_received, i));
                }
            });
        }

        return used;
    }

    /// <summary>Keeps evaluated points for the next batch that is sent.</summary>
    public void Share(Population points, int first, int count)
    {
        for (var i = first; i < first + count; i++)
        {
            _evaluations.Add(points, i);
        }
    }

    /// <summary>The island's own evaluated start points come in the same way as migrants.</summary>
    public void ReceiveStart(Population start, Algorithm algorithm)
    {
        _migrants.Resize(0);
        _archive.Resize(0);
        for (var i = 0; i < start.Count; i++)
        {
            if (!start.Scores[i].IsFailed)
            {
                _migrants.Add(start, i);
                (algorithm as Multistart)?.HearOwn(start, i);
            }
        }

        _waiting.Add(MigrantBatch.Pack(island, 0, _migrants, _archive));
    }

    /// <summary>
    /// Keeps the best member of a search that is being given up, so that the neighbours still get to hear of it.
    /// </summary>
    public void KeepBestOf(Population members)
    {
        var best = members.IndexOfBest();
        if (spec.Space.Objectives == 1
            && members.Scores[best] < (_bestBeforeRestart.Count == 0 ? Score.Failed : _bestBeforeRestart.Scores[0]))
        {
            _bestBeforeRestart.Resize(0);
            _bestBeforeRestart.Add(members, best);
        }
    }

    public void Admit(Algorithm algorithm, RestartRule restarts, ref Tally tally)
    {
        foreach (var batch in _waiting)
        {
            batch.Unpack(_migrants, _archive);
            var sender = Array.BinarySearch(_senders, batch.From);
            for (var i = 0; i < _migrants.Count; i++)
            {
                restarts.Hear(_migrants.Scores[i]);
                (algorithm as Multistart)?.Hear(_migrants, i);
                if (restarts.Allows(_migrants.Scores[i]) && algorithm.Admit(_migrants, i) && sender >= 0)
                {
                    tally.MigrantsAccepted++;
                    _acceptedFrom[sender]++;
                }
            }

            for (var i = 0; i < _archive.Count && !restarts.IsIsolated; i++)
            {
                tally.ArchiveMembersReceived += algorithm.AdmitToArchive(_archive, i) ? 1 : 0;
            }
        }

        _waiting.Clear();
    }

    public MigrantBatch Send(int epoch, Algorithm algorithm, RandomStream random)
    {
        _migrants.Resize(0);
        _archive.Resize(0);
        if (Front is not null)
        {
            Front.Offer(_migrants);
        }
        else if (spec.Topology.ReceiversOf(island).Length > 0 && algorithm.Members.Count > 0)
        {
            algorithm.Offer(_migrants);
            Emigration.Choose(algorithm.Archive, SelectionRule.Random, spec.Solver.Migration.ArchiveMembers, random, _archive);
        }

        AddBestBeforeRestart();
        if (_sent.Count == MigrantBatch.Lag)
        {
            _sent.RemoveAt(0);
        }

        var batch = MigrantBatch.Pack(island, epoch, _migrants, _archive);
        _sent.Add(_evaluations.Count == 0 ? batch : batch with { Evaluations = StateCodec.Save(_evaluations.Persist) });
        _evaluations.Resize(0);
        return _sent[^1];
    }

    public void Persist(StateCodec state)
    {
        state.Sync(_acceptedFrom.AsSpan());
        MigrantBatch.Persist(state, _waiting);
        MigrantBatch.Persist(state, _sent);
        _bestBeforeRestart.Persist(state);
        Front?.Persist(state);
    }

    private void AddBestBeforeRestart()
    {
        var migration = spec.Solver.Migration;
        if (_bestBeforeRestart.Count == 0 || migration is not { Select: SelectionRule.Best, Migrants: > 0 }
            || spec.Topology.ReceiversOf(island).Length == 0)
        {
            return;
        }

        if (_migrants.Count == 0 || _bestBeforeRestart.Scores[0] < _migrants.Scores[_migrants.IndexOfBest()])
        {
            _migrants.Resize(Math.Min(_migrants.Count, migration.Migrants - 1));
            _migrants.Add(_bestBeforeRestart, 0);
        }
    }
}
