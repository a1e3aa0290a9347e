using Islands.Core.Algorithms;
using Islands.Core.Migration;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Tests.Algorithms;

/// <summary>Drives one algorithm by hand, without the guards of the island loop.</summary>
internal sealed class Rig
{
    private readonly Landscape _landscape;
    private readonly SearchContext _context;
    private readonly Population _spare;
    private readonly bool _usesEvaluations;
    private double[] _outputs = [];
    private long _spent;
    private Score _best = Score.Failed;

    public Rig(IslandOptions options, Landscape landscape, long budget = 10_000, long seed = 1)
    {
        _landscape = landscape;
        Space = landscape.Problem.CreateSpace();
        Assert.Null(options.Unsuitability(Space));
        Assert.Empty(options.Check(Space));
        var context = SearchContext.For(options, Space, new RandomStream(seed), new MigrationOptions());
        _context = context with { Budget = budget, HasBudget = true };
        Algorithm = options.Create(_context);
        _usesEvaluations = options.UsesEvaluations;
        Batch = new Population(Space, keepsOutputs: options.UsesConstraints);
        _spare = new Population(Space, keepsOutputs: _usesEvaluations);
    }

    public SearchSpace Space { get; }

    public Algorithm Algorithm { get; }

    public Population Members => Algorithm.Members;

    public Population Batch { get; }

    public long Spent => _spent;

    /// <summary>The best of the points that the algorithm has asked for.</summary>
    public Score Best => _best;

    public Population Ask()
    {
        Batch.Resize(0);
        Algorithm.Ask(Batch, Math.Min(1, _spent / (double)_context.Budget));
        return Batch;
    }

    public void Tell()
    {
        Evaluate(Batch);
        _spent += Batch.Count;
        var best = Batch.Scores[Batch.IndexOfBest()];
        _best = best < _best ? best : _best;
        Algorithm.Tell(Batch);
    }

    /// <summary>Tells the batch these values in place of the landscape's.</summary>
    public void Tell(Func<int, double> value)
    {
        for (var i = 0; i < Batch.Count; i++)
        {
            Batch.Scores[i] = new Score(value(i), 0);
        }

        _spent += Batch.Count;
        Algorithm.Tell(Batch);
    }

    public Population AskSpare(int count)
    {
        _spare.Resize(count);
        _spare.Scores.Fill(Score.Failed);
        Algorithm.AskSpare(_spare);
        return _spare;
    }

    /// <summary>Evaluates the spare points, and hands them back as an island would.</summary>
    public void TellSpare()
    {
        Evaluate(_spare);
        Show(_spare);
        for (var i = _spare.Count - 1; i >= 0; i--)
        {
            if (_spare.Scores[i].IsFailed)
            {
                _spare.RemoveAt(i);
            }
        }

        if (!Algorithm.IsMidGeneration)
        {
            Algorithm.TellSpare(_spare);
        }
    }

    /// <summary>Shows evaluated points to an algorithm that uses them, and returns how many were of use.</summary>
    public int Show(Population points) =>
        _usesEvaluations ? Enumerable.Range(0, points.Count).Count(i => Algorithm.Observe(points, i)) : 0;

    /// <summary>Runs whole generations, at least one, until that many evaluations are spent in all.</summary>
    public Rig RunTo(long evaluations)
    {
        do
        {
            Ask();
            Tell();
        }
        while (_spent < evaluations || Algorithm.IsMidGeneration);

        return this;
    }

    /// <summary>An evaluated point whose coordinates are all the same.</summary>
    public Population PointAt(double coordinate)
    {
        var point = new Population(Space, keepsOutputs: _usesEvaluations);
        point.Resize(1);
        point.Points.Values(0).Fill(coordinate);
        Evaluate(point);
        return point;
    }

    public void Persist(StateCodec state)
    {
        state.Sync(ref _spent);
        state.Sync(ref _best);
        Batch.Persist(state);
        _spare.Persist(state);
        Algorithm.Persist(state);
        _context.Random.Persist(state);
    }

    private void Evaluate(Population points)
    {
        var length = points.Count * _landscape.Problem.Outputs;
        _outputs = _outputs.Length < length ? new double[length] : _outputs;
        _landscape.Evaluate(points.Points, 0, points.Count, _outputs);
        _landscape.Problem.Apply(_outputs.AsSpan(0, length), points, 0);
    }
}
