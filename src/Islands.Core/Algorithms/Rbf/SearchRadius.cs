using Islands.Core.State;

namespace Islands.Core.Algorithms.Rbf;

/// <summary>The size of the steps, as a share of the box's width. Successes in a row double it, and failures halve it.</summary>
internal sealed class SearchRadius(int dimension)
{
    public const double Largest = 0.2;

    private const int SuccessesToGrow = 3;

    // DYCORS has 1, 4 and 0.2 / 64. Steps that minimise the model need fewer tries, and reach finer scales.
    private const double FailuresPerVariable = 0.6;
    private const int MostShrinksInARow = 3;
    private const double Least = 1e-6;

    private readonly int _failuresToShrink = Math.Max(2, (int)(FailuresPerVariable * dimension));
    private double _sigma = Largest;
    private int _successes;
    private int _failures;
    private int _shrinksInARow;

    public double Sigma => _sigma;

    public bool IsSpent => _sigma < Least || _shrinksInARow >= MostShrinksInARow;

    public void Reset(double sigma = Largest)
    {
        _sigma = sigma;
        (_successes, _failures, _shrinksInARow) = (0, 0, 0);
    }

    public void Succeed()
    {
        (_failures, _shrinksInARow) = (0, 0);
        if (++_successes == SuccessesToGrow)
        {
            Reset(Math.Min(2 * _sigma, Largest));
        }
    }

    /// <summary>A batch halves the radius once at most, since all its points were chosen with the same one.</summary>
    public void Fail(int points)
    {
        _successes = 0;
        _failures += points;
        if (_failures >= _failuresToShrink)
        {
            _sigma /= 2;
            _failures = 0;
            _shrinksInARow++;
        }
    }

    public void Persist(StateCodec state)
    {
        state.Sync(ref _sigma);
        state.Sync(ref _successes);
        state.Sync(ref _failures);
        state.Sync(ref _shrinksInARow);
    }
}
