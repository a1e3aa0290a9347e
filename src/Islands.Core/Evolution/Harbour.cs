using Islands.Core.Algorithms;
using Islands.Core.Migration;
using Islands.Core.Numerics;
using Islands.Core.Planning;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Evolution;

/// <summary>An island's traffic: parcels that wait for the end of a generation, and those that it sent last.</summary>
internal sealed class Harbour(RunSpec spec, int island)
{
    private readonly int[] _senders = spec.Topology.SendersTo(island);
    private readonly long[] _acceptedFrom = new long[spec.Topology.SendersTo(island).Length];
    private readonly List<Parcel> _waiting = [];
    private readonly List<Parcel> _sent = [];
    private readonly Population _migrants = new(spec.Space);
    private readonly Population _archive = new(spec.Space);
    private readonly Population _legacy = new(spec.Space);

    /// <summary>The parcels that neighbours may not have admitted yet. They are sent again after a restore.</summary>
    public IReadOnlyList<Parcel> Sent => _sent;

    /// <summary>Migrants accepted from each sender, in the senders' order.</summary>
    public IReadOnlyList<long> AcceptedFrom => _acceptedFrom;

    public bool HasArrivals => _waiting.Count > 0;

    /// <summary>Each parcel takes the place of any that still waits from the same sender.</summary>
    public void Receive(IList<Parcel> parcels)
    {
        if (_waiting.Count > 0)
        {
            var renewed = parcels.Select(parcel => parcel.From).ToHashSet();
            _waiting.RemoveAll(parcel => renewed.Contains(parcel.From));
        }

        _waiting.AddRange(parcels);
    }

    /// <summary>The island's own evaluated start points come in by the same door as migrants.</summary>
    public void ReceiveStart(Population start, Algorithm algorithm)
    {
        _migrants.Resize(0);
        _archive.Resize(0);
        for (var i = 0; i < start.Count; i++)
        {
            if (!start.Scores[i].IsFailed)
            {
                _migrants.Add(start, i);
                (algorithm as Multistart)?.HearStart(start, i);
            }
        }

        _waiting.Add(Parcel.Pack(island, 0, _migrants, _archive));
    }

    /// <summary>
    /// Keeps the best member of a search that is being given up, so that the neighbours still get to hear of it.
    /// </summary>
    public void KeepBestOf(Population members)
    {
        var best = members.IndexOfBest();
        if (spec.Space.Objectives == 1 && members.Scores[best] < (_legacy.Count == 0 ? Score.Failed : _legacy.Scores[0]))
        {
            _legacy.Resize(0);
            _legacy.Add(members, best);
        }
    }

    public void Admit(Algorithm algorithm, RestartRule restarts, ref Tally tally)
    {
        foreach (var parcel in _waiting)
        {
            parcel.Unpack(_migrants, _archive);
            var sender = Array.BinarySearch(_senders, parcel.From);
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

            for (var i = 0; i < _archive.Count && !restarts.IsSheltered; i++)
            {
                tally.ArchiveMembersReceived += algorithm.AdmitToArchive(_archive, i) ? 1 : 0;
            }
        }

        _waiting.Clear();
    }

    public Parcel Send(int epoch, Algorithm algorithm, RandomStream random)
    {
        _migrants.Resize(0);
        _archive.Resize(0);
        if (spec.Topology.ReceiversOf(island).Length > 0 && algorithm.Members.Count > 0)
        {
            algorithm.Offer(_migrants);
            Emigration.Choose(algorithm.Archive, SelectionRule.Random, spec.Solver.Migration.ArchiveMembers, random, _archive);
        }

        AddLegacy();
        if (_sent.Count == Parcel.Lag)
        {
            _sent.RemoveAt(0);
        }

        _sent.Add(Parcel.Pack(island, epoch, _migrants, _archive));
        return _sent[^1];
    }

    public void Persist(StateCodec state)
    {
        state.Sync(_acceptedFrom.AsSpan());
        Parcel.Persist(state, _waiting);
        Parcel.Persist(state, _sent);
        _legacy.Persist(state);
    }

    private void AddLegacy()
    {
        var migration = spec.Solver.Migration;
        if (_legacy.Count == 0 || migration is not { Select: SelectionRule.Best, Migrants: > 0 }
            || spec.Topology.ReceiversOf(island).Length == 0)
        {
            return;
        }

        if (_migrants.Count == 0 || _legacy.Scores[0] < _migrants.Scores[_migrants.IndexOfBest()])
        {
            _migrants.Resize(Math.Min(_migrants.Count, migration.Migrants - 1));
            _migrants.Add(_legacy, 0);
        }
    }
}
