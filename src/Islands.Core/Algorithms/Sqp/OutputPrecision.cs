using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Sqp;

/// <summary>How many digits the outputs have, as seen at random points. Simulators often print only six.</summary>
internal sealed class OutputPrecision
{
    private const int AllDigits = 16;
    private const int DigitsOfSingle = 7;

    /// <summary>An output with fewer digits is taken for a count or a flag, and one with more for exact.</summary>
    private const int FewestDigits = 3;
    private const int MostDigits = 10;

    /// <summary>A printed number may since have had a limit subtracted from it, which disturbs its last bits.</summary>
    private const double Disturbance = 1e-13;

    private int _valueDigits = AllDigits;
    private int _leastDigits = AllDigits;

    /// <summary>Whether any output is rounded.</summary>
    public bool IsRounded => _leastDigits < AllDigits;

    /// <summary>The square root of the coarsest output's relative precision.</summary>
    public double Step => Elementary.Pow(10, -_leastDigits / 2.0);

    /// <summary>The relative error that rounding leaves in a value.</summary>
    public double ValueError { get; private set; }

    public void Measure(Population points)
    {
        _leastDigits = _valueDigits = DigitsOf(points, output: 0);
        for (var output = 1; output <= points.Outputs?.Columns; output++)
        {
            _leastDigits = Math.Min(_leastDigits, DigitsOf(points, output));
        }

        ValueError = Elementary.Pow(10, -_valueDigits);
    }

    public void Persist(StateCodec state)
    {
        state.Sync(ref _valueDigits);
        state.Sync(ref _leastDigits);
        ValueError = state.Synced(ValueError);
    }

    private static int DigitsOf(Population points, int output)
    {
        var digits = 0;
        double least = double.PositiveInfinity, greatest = double.NegativeInfinity;
        for (var i = 0; i < points.Count; i++)
        {
            var value = output == 0 ? points.Scores[i].Value : points.Outputs![i][output - 1];
            if (double.IsNormal(value))
            {
                digits = Math.Max(digits, DigitsOf(Math.Abs(value)));
                (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
            }
        }

        return least < greatest && digits >= FewestDigits ? digits : AllDigits;
    }

    private static int DigitsOf(double size)
    {
        var scaled = size / Elementary.Pow(10, Math.Floor(Elementary.Log(size) / Elementary.Log(10)));
        for (var digits = 1; digits <= MostDigits; digits++, scaled *= 10)
        {
            if (Math.Abs(scaled - Math.Round(scaled)) <= Disturbance * scaled)
            {
                return digits;
            }
        }

        return (float)size == size ? DigitsOfSingle : AllDigits;
    }
}
