using Islands.Core.Algorithms;
using Islands.Core.Contracts;
using Islands.Core.Migration;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Evolution;

/// <summary>
/// The one loop around every algorithm: quota, bounds, failures, migrants, restarts and history. It never waits and never
/// calls the objective. An epoch is <see cref="Begin"/>, then <see cref="TryAsk"/> and <see cref="Tell"/> in turn, then
/// <see cref="End"/>. Quotas never bend the algorithm: a part-evaluated batch carries over, and is told when it is whole.
/// </summary>
internal sealed partial class Island
{
    private const int StateVersion = 3;

    private readonly RunSpec _spec;
    private readonly IslandOptions _options;
    private readonly RestartRule _restarts;
    private readonly StartWatch? _starts;
    private readonly ZeroSnap _zeroSnap;
    private readonly Population _batch;
    private readonly Block _decoded;
    private double[] _outputs = [];
    private SearchContext _context;
    private Algorithm _algorithm;
    private Grant _grant;
    private int _evaluated;
    private bool _hasPopulation;
    private bool _isFresh = true;
    private bool _isAtStartPoints;

    public Island(RunSpec spec, int index)
    {
        _spec = spec;
        Index = index;
        _options = spec.Solver.Islands[index].Options;
        _context = ContextWith(new RandomStream(spec.Seed, index));
        _restarts = new RestartRule(_options, _context.Space, alwaysRestarts: spec.Stop.Converged);
        _zeroSnap = new ZeroSnap(_context.Space);
        _starts = spec.Stop.Converged ? new StartWatch() : null;
        _algorithm = _options.Create(_context);
        Log = new IslandLog(spec);
        Migration = new MigrationBuffer(spec, index);
        var keepsOutputs = _options.UsesConstraints || Migration.SharesEvaluations;
        _batch = new Population(spec.Space, keepsOutputs: keepsOutputs);
        _decoded = new Block(0, spec.Problem.Variables.Count);
        _open = spec.Parallel.IsGiven ? new OpenPoints(spec, keepsOutputs) : null;
        _spare = new Population(spec.Space);
        _spareResults = new Population(spec.Space, keepsOutputs: keepsOutputs);
        if (index == 0 && spec.Space.Start.Count > 0)
        {
            AskStartPoints();
        }
    }

    public int Index { get; }

    /// <summary>The number of epochs that the island has completed.</summary>
    public int Epoch { get; private set; }

    public IslandLog Log { get; }

    public MigrationBuffer Migration { get; }

    public Algorithm Algorithm => _algorithm;

    public Population Members => _algorithm.Members;

    /// <summary>What the user should know of the last restore, if anything.</summary>
    public string? RestoreWarning { get; private set; }

    private bool IsDone => Log.HasMetTarget || (_hasPopulation && Log.Tally.Generations >= _spec.Stop.Generations);

    // Reporting early lets the planner end a run whose objective never works, however long its epochs are.
    private bool HasOnlyFailed =>
        Log.Tally.Failures == Log.Tally.Evaluations
            && Log.SpentInEpoch * _spec.IslandCount >= StopOptions.FailuresTolerated / 2;

    /// <summary>Whether the search has long seen nothing but failures. Models cover the box by themselves.</summary>
    private bool IsLost =>
        Log.Tally.Failures >= StopOptions.FailuresTolerated && Log.Tally.Best.IsFailed && !_isFresh && !_options.UsesEvaluations
            && !_algorithm.IsMidGeneration && Members.Scores[Members.IndexOfBest()].IsFailed
            && _algorithm is not Multistart { KnowsPoint: true };

    private double Progress
    {
        get
        {
            var byGenerations = Log.Tally.Generations / (double)Math.Max(1, _spec.Stop.Generations ?? long.MaxValue);
            var spent = _grant.RunBefore + (_grant.RunDuring * (Log.SpentInEpoch / (double)Math.Max(1, _grant.Quota)));
            return _spec is { Budget: null, Stop.Generations: not null }
                ? byGenerations
                : Math.Max(byGenerations, spent / _spec.ScheduledBudget);
        }
    }

    public void Begin(Grant grant, IList<MigrantBatch> batches)
    {
        _grant = grant;
        Log.Open(grant);
        if (Epoch == 0 && _spec.Known.Count > 0)
        {
            ShowKnownPoints();
        }

        Migration.Receive(batches);
        if (_options.UsesEvaluations)
        {
            Log.Tally.ArchiveMembersReceived += Migration.ShowEvaluations(batches, _algorithm);
        }

        if (_evaluated > 0 && _evaluated == _batch.Count)
        {
            CompleteBatch();
        }

        AdmitArrivals();
        _openAtStart = OpenCount;
        _hasAssignedRequest = grant.Points is not null && !Log.HasMetTarget;
        if (_open is not null && grant.Points is null)
        {
            HandOutPoints(_open);
        }
    }

    /// <summary>The next points to evaluate, or false when the epoch's work is done.</summary>
    public bool TryAsk(out PendingPoints pending)
    {
        if (_grant.Points is { } assigned)
        {
            pending = _hasAssignedRequest ? RequestAssigned(assigned) : default;
            return _hasAssignedRequest;
        }

        if (_open is not null)
        {
            return TryRequest(_open, out pending);
        }

        var left = _grant.Quota - Log.SpentInEpoch;
        if (left == 0 || IsDone || HasOnlyFailed)
        {
            pending = default;
            return false;
        }

        if (_batch.Count == 0)
        {
            AskAlgorithm();
        }

        var count = (int)Math.Min(left, _batch.Count - _evaluated);
        var width = _spec.Problem.Outputs;
        if (_outputs.Length < count * width)
        {
            _outputs = new double[_batch.Count * width];
        }

        pending = new PendingPoints(InUserUnits(count), _evaluated, count, width, _outputs, Log.Tally.Evaluations);
        return true;
    }

    /// <summary>Takes the outputs of the points last asked for, with the reason of each failure where one is known.</summary>
    public void Tell(PendingPoints pending, ReadOnlySpan<string?> failures = default)
    {
        if (_open is not null || _grant.Points is not null)
        {
            TellSome(pending, [.. Enumerable.Repeat(true, pending.Count)], failures);
            return;
        }

        _evaluated += Record(pending, _batch, _evaluated, failures);
        if (_evaluated == _batch.Count)
        {
            CompleteBatch();
        }
    }

    /// <summary>
    /// Counts those of the points last offered that have been evaluated. Without <c>parallel</c> that is for a halt, and the
    /// island cannot go on afterwards.
    /// </summary>
    public void TellSome(PendingPoints pending, ReadOnlySpan<bool> evaluated, ReadOnlySpan<string?> failures)
    {
        if (_grant.Points is not null)
        {
            TellAssigned(pending, evaluated, failures);
            return;
        }

        if (_open is not null)
        {
            TellOpenPoints(_open, pending, evaluated, failures);
            return;
        }

        for (var i = 0; i < pending.Count && !Log.HasMetTarget; i++)
        {
            if (evaluated[i])
            {
                Record(pending.Only(i), _batch, pending.First + i, failures.Slice(i, 1));
                _batch.Set(_evaluated++, _batch, pending.First + i);
            }
        }
    }

    /// <summary>Spends the epoch's quota on a cheap objective. Returns false if it was cancelled first.</summary>
    public bool Evolve(IEvaluator evaluator, CancellationToken cancellation)
    {
        while (!cancellation.IsCancellationRequested)
        {
            if (!TryAsk(out var pending))
            {
                return true;
            }

            evaluator.Evaluate(pending.Points, pending.First, pending.Count, pending.Outputs);
            Tell(pending);
        }

        return false;
    }

    public (EpochReport Report, MigrantBatch Migrants) End()
    {
        Epoch++;
        var claim = _algorithm is Multistart starts
            ? new BudgetClaim(starts.OwnBest, starts.BudgetWeight)
            : new BudgetClaim(Log.Tally.Best, Migration.Front?.TakeGain() ?? BudgetClaim.UsualWeight(_spec.Space));

        // An open point belongs to the quota of the epoch that counts it.
        var grant = _grant with { Quota = _grant.Quota + _openAtStart - OpenCount };
        _starts?.Poll(_algorithm);
        var report = Log.Close(grant, Members, claim, IsDone) with
        {
            OpenPoints = OpenCount,
            Assigned = [.. _assigned],
            FinishedStarts = _starts?.TakeFinished() ?? [],
            Center = _spec.Problem.IsNoisy ? MemberCenter.Of(Members, _spec) : null,
        };
        _assigned.Clear();
        return (report, Migration.Send(_grant.Epoch, _algorithm, _context.Random));
    }

    /// <summary>The members, the evaluated part of an unfinished batch, and spare points that wait to be admitted.</summary>
    public Population EvaluatedPoints()
    {
        var points = new Population(_spec.Space);
        points.CopyFrom(Members);
        var open = Enumerable.Range(0, OpenCount).Select(i => _open!.PlaceOf(i));
        foreach (var i in Enumerable.Range(0, Math.Max(_evaluated, _handedOut)).Except(open))
        {
            points.Add(_batch, i);
        }

        for (var i = 0; i < _spareResults.Count; i++)
        {
            points.Add(_spareResults, i);
        }

        return points;
    }

    public void Persist(StateCodec state) => state.Part(StateVersion, PersistIsland);

    private SearchContext ContextWith(RandomStream random) =>
        SearchContext.For(_options, _spec.Space, random, _spec.Solver.Migration) with
        {
            Budget = _spec.ScheduledBudget,
            HasBudget = _spec.Budget is not null,
            Islands = _spec.IslandCount,
            Workers = _spec.Parallel.Workers,
        };

    private void PersistIsland(StateCodec state)
    {
        Epoch = state.Synced(Epoch);
        _grant = _grant.Persist(state);
        state.Sync(ref _hasPopulation);
        state.Sync(ref _isFresh);
        state.Sync(ref _isAtStartPoints);
        _batch.Persist(state);
        state.SyncIndex(ref _evaluated, _batch.Count);
        Log.Persist(state);
        Migration.Persist(state);
        _restarts.Persist(state);
        _starts?.Persist(state);
        if (state.Version >= 2)
        {
            _spareResults.Persist(state);
        }

        if (state.Version >= 3)
        {
            _zeroSnap.Persist(state);
        }

        if (_open is not null)
        {
            PersistOpenPoints(state, _open);
        }

        if (state.IsRestoring)
        {
            _algorithm = _options.Create(_context);
        }

        if (!_algorithm.Persist(state))
        {
            state.ReadRest();
            StartAgainFromMembers();
            return;
        }

        if (_open is not null)
        {
            _algorithm.Room = state.Synced(_algorithm.Room);
        }

        // Last, since creating an algorithm may draw from it.
        _context.Random.Persist(state);
    }

    /// <summary>
    /// The saved members wait as an evaluated batch of start points, so the new search admits them for nothing.
    /// </summary>
    private void StartAgainFromMembers()
    {
        RestoreWarning = $"The checkpoint of the island {_spec.Solver.Islands[Index].Name} is too old for this release of "
            + $"{_options.AlgorithmName}, which starts again from the saved members. The best point and the count are kept.";
        if (!_isAtStartPoints)
        {
            _batch.CopyFrom(EvaluatedPoints());
            _evaluated = _handedOut = _batch.Count;
            _open?.MakeAllSpare();
            _isAtStartPoints = _batch.Count > 0;
        }

        // The island's first stream would draw the first population again, which has been paid for.
        _context = ContextWith(new RandomStream((long)Hash.Derive(_spec.Seed, Log.Tally.Evaluations), Index));
        _algorithm = _options.Create(_context);
        _isFresh = true;
    }

    private void AskStartPoints()
    {
        _isAtStartPoints = true;
        _batch.Resize(_spec.Space.Start.Count);
        for (var i = 0; i < _batch.Count; i++)
        {
            _spec.Space.Start[i].CopyTo(_batch[i]);
        }

        EnforceBounds();
    }

    private void AskAlgorithm()
    {
        _algorithm.Ask(_batch, _restarts.Rescale(Progress));
        _zeroSnap.Apply(_batch);
        EnforceBounds();
    }

    /// <summary>Scores and counts consecutive points, up to the first that meets the target. Returns how many that was.</summary>
    private int Record(PendingPoints pending, Population points, int first, ReadOnlySpan<string?> failures)
    {
        _spec.Problem.Apply(pending.Outputs, points, first);
        var failuresBefore = Log.Tally.Failures;
        var count = Log.Record(pending, points.Scores.Slice(first, pending.Count), failures);

        // The log has counted them as failures, which they stay. Other algorithms need this only to find a first defined point.
        var isLost = Log.Tally.Best.IsFailed;
        if (Log.Tally.Failures > failuresBefore && (isLost || _options.UsesConstraints))
        {
            _spec.Problem.RankFailures(pending.Outputs, points, first, isLost);
        }

        Migration.Front?.AddOwn(points, first, count);
        if (Migration.SharesEvaluations)
        {
            Migration.Share(points, first, count);
        }

        return count;
    }

    /// <summary>Algorithms repair their own points. This last guard holds whatever they do.</summary>
    private void EnforceBounds()
    {
        if (_batch.Count == 0)
        {
            throw new InvalidOperationException($"The algorithm {_options.AlgorithmName} asked for no points.");
        }

        var mayBeOutside = _spec.Space.IsBounded && (_isAtStartPoints || !_algorithm.RepairsWholeBatches);
        if (mayBeOutside && !_spec.Space.Box.Contains(_batch.Points.Slice(0, _batch.Count)))
        {
            for (var i = 0; i < _batch.Count; i++)
            {
                _spec.Space.Box.Clip(_batch[i]);
            }
        }
    }

    private Block InUserUnits(int count)
    {
        if (_spec.Map.IsIdentity)
        {
            return _batch.Points;
        }

        _decoded.Reserve(_batch.Count);
        for (var i = _evaluated; i < _evaluated + count; i++)
        {
            WriteInUserUnits(i, _decoded[i]);
        }

        return _decoded;
    }

    private void WriteInUserUnits(int index, Span<double> values)
    {
        if (_isAtStartPoints)
        {
            // As the user wrote it: a log scale does not map back to the last bit.
            _spec.Problem.Start[index].CopyTo(values);
        }
        else
        {
            _spec.Map.Decode(_batch[index], values);
        }
    }

    private void CompleteBatch()
    {
        if (_isAtStartPoints)
        {
            _isAtStartPoints = false;
            Migration.ReceiveStart(_batch, _algorithm);
            for (var i = 0; i < _batch.Count && _options.UsesEvaluations; i++)
            {
                _algorithm.Observe(_batch, i);
            }
        }
        else
        {
            _algorithm.Tell(_batch);
            if (!_algorithm.IsMidGeneration)
            {
                CompleteGeneration();
            }
        }

        _batch.Resize(0);
        _evaluated = _handedOut = 0;
        AdmitArrivals();
        if (IsLost)
        {
            // It has nothing to learn from, and would drift into a corner. A first population covers the whole box.
            _algorithm = _options.Create(_context);
            _isFresh = true;
        }
    }

    private void CompleteGeneration()
    {
        Log.Tally.Generations += _hasPopulation ? 1 : 0;
        (_hasPopulation, _isFresh) = (true, false);
        Log.Observe(Members);
        if (!IsDone && _restarts.IsDue(_algorithm))
        {
            Restart();
        }
    }

    private void Restart()
    {
        Log.Tally.Restarts++;
        _starts?.Finish(_algorithm);
        Migration.KeepBestOf(Members);
        _restarts.Restart(Progress);
        _spareResults.Resize(0);
        if (_algorithm is Multistart starts)
        {
            var share = Log.Tally.Evaluations / (Progress * _spec.ScheduledBudget);
            var left = (1 - Progress) * _spec.ScheduledBudget * Math.Max(share, _grant.Quota / (double)_grant.RunDuring);
            starts.Restart(_spec.Budget is not null && Progress < 1 ? left : double.PositiveInfinity);
        }
        else
        {
            _algorithm = _options.Create(_context);
        }

        // The first population of a later start counts as a generation, so that a run of short starts still ends.
        _isFresh = true;
    }

    private void AdmitArrivals()
    {
        if (_isFresh || _batch.Count > 0 || _algorithm.IsMidGeneration)
        {
            return;
        }

        if (_spareResults.Count > 0)
        {
            AdmitSpareResults();
        }

        if (Migration.HasArrivals)
        {
            var accepted = Log.Tally.MigrantsAccepted;
            Migration.Admit(_algorithm, _restarts, ref Log.Tally);
            if (Log.Tally.MigrantsAccepted > accepted)
            {
                _starts?.NoteDependence();
            }
        }
    }
}
