using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Cma;

/// <summary>
/// A model of the objective and of each constraint around a search distribution. It is fitted to the evaluations nearest the
/// mean, in the coordinates in which the distribution is round (Loshchilov, Schoenauer and Sebag, 2012).
/// </summary>
internal sealed class Surrogate
{
    // The constants are our choices, tuned on BBOB instances 1 to 5.
    private const double PointsPerTerm = 2;
    private const int ExtraPoints = 30;
    private const int MostPoints = 400;
    private const int ArchiveOverPoints = 3;

    /// <summary>Points beyond this many times the usual distance of a sample tell nothing, and would overflow.</summary>
    private const double MostDistance = 1000;

    /// <summary>The search for the model's minimum stays within this many times the usual distance of a sample.</summary>
    private const double ReachOfMinimum = 3;

    private readonly SearchSpace _space;
    private readonly int _capacity;
    private readonly GaussianProcess _process;
    private readonly ModelDescent _descent;
    private readonly Block _whitening;
    private readonly Block _colouring;
    private readonly Block _centre;
    private readonly Block _steps;
    private readonly Block _whitened;
    private readonly Score[] _distances;
    private readonly int[] _nearest;
    private double _unit;
    private bool _isFitted;

    public Surrogate(SearchSpace space, ModelKind kind)
    {
        var n = space.Dimension;
        _space = space;
        _capacity = Math.Min(MostPoints, Lanes.Pad(ExtraPoints + (int)(PointsPerTerm * (n + 1) * (n + 2) / 2)));
        var archived = ArchiveOverPoints * _capacity;
        Archive = new EvaluationArchive(space, archived);
        _process = new GaussianProcess(n, _capacity, Outputs, hasRemainder: kind == ModelKind.GaussianProcess);
        _descent = new ModelDescent(n);
        _whitening = new Block(n, n);
        _colouring = new Block(n, n);
        _centre = new Block(1, n);
        _steps = new Block(archived, n);
        _whitened = new Block(archived, n);
        _distances = new Score[archived];
        _nearest = new int[_capacity];
    }

    public EvaluationArchive Archive { get; }

    /// <summary>The objective, the inequalities and the equalities.</summary>
    public int Outputs => 1 + _space.Inequalities + _space.Equalities;

    public bool IsFitted => _isFitted;

    public void Forget() => _isFitted = false;

    /// <param name="distribution">Where the model is to be good.</param>
    /// <param name="attempts">At better hyperparameters. Each costs as much as the fit.</param>
    /// <param name="random">The island's.</param>
    public void Fit(SearchDistribution distribution, int attempts, RandomStream random)
    {
        distribution.Mean.CopyTo(_centre[0]);
        distribution.WriteBases(_whitening, _colouring);
        var count = FindNearest();
        _isFitted = count >= _space.Dimension + 2;
        if (!_isFitted)
        {
            return;
        }

        _unit = Math.Sqrt(Math.Max(_distances[_nearest[count / 2]].Value, _space.Dimension / 100.0));
        _process.Points.Resize(count);
        for (var k = 0; k < count; k++)
        {
            var i = _nearest[k];
            Rows.Scale(_whitened[i], 1 / _unit);
            _process.Points.Set(k, _whitened[i]);
            for (var output = 0; output < Outputs; output++)
            {
                _process.ValuesOf(output)[k] = OutputOf(Archive.Points, i, output);
            }
        }

        _isFitted = _process.TryFit(attempts, random);
    }

    /// <summary>Predicts the outputs of each point, on a scale of the model's own that keeps order and signs.</summary>
    public void Predict(Population points, Block predictions)
    {
        predictions.Reserve(points.Count);
        Whiten(points);
        for (var i = 0; i < points.Count; i++)
        {
            Rows.Scale(_whitened[i], 1 / _unit);
            _process.Predict(_whitened[i], predictions[i]);
        }
    }

    /// <summary>Brings a true value to the scale of the predictions.</summary>
    public double Transform(int output, double value) => _process.Transform(output, value);

    /// <summary>Writes the lowest point of the objective's model near the distribution's mean. It may be out of bounds.</summary>
    public void WriteMinimum(Span<double> point)
    {
        _whitened[0].Clear();
        _descent.Descend(_process, _whitened[0], ReachOfMinimum * Math.Sqrt(_space.Dimension) / _unit);
        Triangular.Multiply(_whitened, _colouring, _steps, 1);
        _centre[0].CopyTo(point);
        Rows.AddScaled(point, _unit, _steps[0]);
    }

    public static double OutputOf(Population points, int index, int output) =>
        output == 0 ? points.Scores[index].Value : points.ConstraintsOf(index)[output - 1];

    public void Persist(StateCodec state)
    {
        Archive.Persist(state);
        _process.Persist(state);
        _whitening.Persist(state, _space.Dimension);
        _colouring.Persist(state, _space.Dimension);
        _centre.Persist(state, 1);
        state.Sync(ref _unit);
        state.Sync(ref _isFitted);
    }

    /// <summary>Lists the archive's nearest points, nearest first, and returns how many are of use.</summary>
    private int FindNearest()
    {
        var points = Archive.Points;
        var limit = MostDistance * MostDistance * _space.Dimension;
        var count = 0;
        Whiten(points);
        for (var i = 0; i < points.Count; i++)
        {
            var square = Rows.Dot(_whitened[i], _whitened[i]);
            _distances[i] = new Score(square < limit ? square : limit, 0);
            count += square < limit ? 1 : 0;
        }

        count = Math.Min(count, _capacity);
        Ranking.Best(_distances.AsSpan(0, points.Count), _nearest.AsSpan(0, count));
        return count;
    }

    private void Whiten(Population points)
    {
        _steps.Reserve(points.Count);
        _whitened.Reserve(points.Count);
        for (var i = 0; i < points.Count; i++)
        {
            Rows.Copy(points[i], _steps[i]);
            EvaluationArchive.RoundIntegers(_space, _steps[i]);
            Rows.Difference(_steps[i], _steps[i], _centre[0]);
        }

        Triangular.Multiply(_steps, _whitening, _whitened, points.Count);
    }
}
