using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.QuasiNewton;

/// <summary>
/// Basin hopping (Wales and Doye, 1997), always from the best point known: all coordinates take a random step, and a descent
/// follows. The step shrinks while hops end in worse minima, and grows when they fall back into the same one.
/// </summary>
internal sealed class BasinHopping(SearchSpace space)
{
    // The constants are our choices, tuned on Lennard-Jones clusters and BBOB instances 1 to 10. Steps are shares of the box.
    private const double FirstStep = 0.05;
    private const double LeastStep = 1e-4;
    private const double MostStep = 0.3;
    private const double Growth = 1.3;
    private const double Shrinkage = 0.9;

    /// <summary>Each start that sets no record keeps this share of the promise.</summary>
    private const double Memory = 0.95;

    /// <summary>Results that differ by less than this share are taken for the same minimum.</summary>
    private const double SameMinimum = 1e-6;

    private double _step = FirstStep;
    private double _promise;
    private Score _record = Score.Failed;
    private bool _isStep;

    /// <summary>From 0 to 1: how lately a later start has beaten all that was known.</summary>
    public double Promise => _promise;

    /// <summary>Whether a descent has all but come back to the best minimum, so that it need not go on.</summary>
    public bool HasReturned(Score current) => current > _record && IsSameMinimum(current, _record);

    public void WriteStep(ReadOnlySpan<double> from, Population batch, RandomStream random)
    {
        batch.Resize(1);
        random.FillNormal(batch.Points.Values(0));
        Rows.Scale(batch[0], _step);
        Scaling.Place(batch[0], from, space.Box.Width, batch[0]);
        _isStep = true;
    }

    /// <param name="record">The best score known as a later start begins.</param>
    public void Begin(Score record) => _record = record;

    /// <summary>Learns from where a start has ended.</summary>
    public void End(Score reached)
    {
        if (_record.IsFailed)
        {
            return;
        }

        var isSame = IsSameMinimum(reached, _record);
        var isRecord = !isSame && reached < _record;
        _promise = isRecord ? 1 : _promise > 1e-6 ? Memory * _promise : 0;
        if (_isStep && !isRecord)
        {
            _step = Math.Clamp(_step * (isSame ? Growth : Shrinkage), LeastStep, MostStep);
        }

        Cancel();
    }

    /// <summary>The present start makes way for another, and teaches nothing.</summary>
    public void Cancel() => (_record, _isStep) = (Score.Failed, false);

    public void Persist(StateCodec state)
    {
        state.Sync(ref _step);
        state.Sync(ref _promise);
        state.Sync(ref _record);
        state.Sync(ref _isStep);
    }

    private static bool IsSameMinimum(Score a, Score b) =>
        b.IsFeasible && a.IsFeasible && Math.Abs(a.Value - b.Value) <= SameMinimum * Math.Abs(b.Value);
}
