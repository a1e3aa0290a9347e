using Islands.Core.Numerics;
using Islands.Core.State;

namespace Islands.Core.Algorithms.QuasiNewton;

/// <summary>The inverse Hessian of BFGS, kept as the latest steps and changes of gradient (Nocedal, 1980).</summary>
internal sealed class LbfgsMemory(int dimension)
{
    // The limits on the number of pairs are our choices. Evaluations cost more than arithmetic, so the memory is long.
    private const int CoordinatesKept = 100_000;
    private const int LeastPairs = 8;
    private const int MostPairs = 300;
    private const int BasePairs = 20;
    private const int PairsPerVariable = 6;

    private readonly int _capacity =
        Math.Clamp(CoordinatesKept / dimension, LeastPairs, Math.Min(BasePairs + (PairsPerVariable * dimension), MostPairs));

    private readonly Block _steps = new(0, dimension);
    private readonly Block _changes = new(0, dimension);
    private readonly Block _masked = new(1, dimension);
    private readonly double[] _alphas = new double[MostPairs];
    private readonly double[] _products = new double[MostPairs];
    private int _count;
    private int _next;

    public bool IsEmpty => _count == 0;

    public void Clear()
    {
        _count = 0;
        _next = 0;
    }

    public void Add(ReadOnlySpan<double> step, ReadOnlySpan<double> change)
    {
        if (Rows.Dot(step, change) is not (> 0 and < double.PositiveInfinity))
        {
            return;
        }

        _count = Math.Min(_count + 1, _capacity);
        _steps.Reserve(_count);
        _changes.Reserve(_count);
        step.CopyTo(_steps[_next]);
        change.CopyTo(_changes[_next]);
        _next = (_next + 1) % _capacity;
    }

    /// <summary>
    /// Multiplies a vector by the inverse Hessian of the free coordinates, which are marked 1; the others become 0.
    /// This is the two-loop recursion; <paramref name="h0"/> is the first guess at its diagonal, up to a factor.
    /// </summary>
    public void Apply(Span<double> vector, ReadOnlySpan<double> free, ReadOnlySpan<double> h0)
    {
        Scaling.Multiply(vector, free);
        var scale = 0.0;
        for (var age = 0; age < _count; age++)
        {
            var step = _steps[SlotOf(age)];
            var size = Rows.Dot(step, Quotient(step, h0));
            var change = FreePartOf(_changes[SlotOf(age)], free);
            var product = _products[age] = Rows.Dot(step, change);
            if (product > 0)
            {
                _alphas[age] = Rows.Dot(step, vector) / product;
                Rows.AddScaled(vector, -_alphas[age], change);

                // BFGS soon corrects steps that are too long, but not those too short, so it starts from the flattest seen.
                scale = Math.Max(scale, size / product);
            }
        }

        Scaling.Multiply(vector, h0);
        Rows.Scale(vector, scale > 0 ? scale : 1);
        for (var age = _count - 1; age >= 0; age--)
        {
            if (_products[age] > 0)
            {
                var beta = Rows.Dot(_changes[SlotOf(age)], vector) / _products[age];
                Rows.AddScaled(vector, _alphas[age] - beta, FreePartOf(_steps[SlotOf(age)], free));
            }
        }
    }

    public void Persist(StateCodec state)
    {
        state.SyncIndex(ref _count, _capacity);
        state.SyncIndex(ref _next, _capacity - 1);
        _steps.Persist(state, _count);
        _changes.Persist(state, _count);
    }

    private int SlotOf(int age) => (_next - 1 - age + _capacity) % _capacity;

    private Span<double> Quotient(ReadOnlySpan<double> row, ReadOnlySpan<double> divisors)
    {
        row.CopyTo(_masked[0]);
        Scaling.Divide(_masked[0], divisors);
        return _masked[0];
    }

    private Span<double> FreePartOf(ReadOnlySpan<double> row, ReadOnlySpan<double> free)
    {
        row.CopyTo(_masked[0]);
        Scaling.Multiply(_masked[0], free);
        return _masked[0];
    }
}
