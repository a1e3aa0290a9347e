using System.Globalization;
using System.Numerics;

namespace Islands.Core.Objectives;

/// <summary>
/// The values from a lower bound in equal steps. They are worked out in decimal, as the user wrote the bound and the step, so
/// that three steps of 0.1 give 0.3. A step with no short decimal form, such as a third, divides the range evenly instead.
/// </summary>
internal sealed class StepGrid
{
    /// <summary>The least step, as a share of the larger bound's size. Below it, rounding would blur the values.</summary>
    public const double FinestStep = 1e-12;

    /// <summary>Doubles hold every whole number up to here, and every power of ten up to the next.</summary>
    private const long LargestExactInteger = 1L << 53;
    private const int LargestExactPower = 22;

    // A number is on a step within the sum of these shares of the step and of the bounds' size.
    private const double StepTolerance = 1e-9;
    private const double RoundingTolerance = 1e-15;

    private readonly double _lower;
    private readonly double _upper;
    private readonly double _step;

    // The bound and the step as whole multiples of ten to the exponent.
    private readonly double _lowerUnits;
    private readonly double _stepUnits;
    private readonly int _exponent;
    private readonly double _power;
    private readonly bool _isDecimal;

    public StepGrid(double lower, double upper, double step)
    {
        (_lower, _upper, _step) = (lower, upper, step);
        Steps = PlaceOfNearest(upper);
        var (first, stride) = (DecimalOf(lower), DecimalOf(step));
        _exponent = lower == 0 ? stride.Exponent : Math.Min(first.Exponent, stride.Exponent);
        _lowerUnits = lower == 0 ? 0 : (double)(first.Digits * BigInteger.Pow(10, first.Exponent - _exponent));
        _stepUnits = (double)(stride.Digits * BigInteger.Pow(10, stride.Exponent - _exponent));
        _power = Scaled(1, Math.Abs(_exponent));
        _isDecimal = Math.Abs(_lowerUnits) + ((Steps + 1) * _stepUnits) < LargestExactInteger
            && (DecimalAt(Steps) == upper || PlaceOf(upper) is null);
    }

    /// <summary>The whole number of steps that comes nearest to the upper bound.</summary>
    public double Steps { get; }

    public static StepGrid? Of(Variable variable) => variable.Step is { } step ? new(variable.Lower, variable.Upper, step) : null;

    /// <summary>The value after a whole number of steps.</summary>
    public double ValueAt(double place)
    {
        if (_isDecimal)
        {
            return DecimalAt(place);
        }

        if (Steps == 0 || PlaceOf(_upper) is null)
        {
            return _lower + (place * _step);
        }

        return place == Steps ? _upper : _lower + ((_upper - _lower) * (place / Steps));
    }

    public double PlaceOfNearest(double value) => Math.Floor(((value - _lower) / _step) + 0.5);

    /// <summary>The number of steps to a value, or null if it lies between two.</summary>
    public double? PlaceOf(double value)
    {
        var place = PlaceOfNearest(value);
        var tolerance = (StepTolerance * _step) + (RoundingTolerance * (Math.Abs(_lower) + Math.Abs(value)));
        return Math.Abs(_lower + (place * _step) - value) <= tolerance ? place : null;
    }

    /// <summary>The shortest decimal that reads back as this number.</summary>
    private static (BigInteger Digits, int Exponent) DecimalOf(double number)
    {
        var parts = number.ToString("R", CultureInfo.InvariantCulture).Split('E');
        var exponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        var sides = parts[0].Split('.');
        var decimals = sides.Length > 1 ? sides[1].Length : 0;
        return (BigInteger.Parse(string.Concat(sides), CultureInfo.InvariantCulture), exponent - decimals);
    }

    private static double Scaled(double units, int exponent) =>
        double.Parse(string.Create(CultureInfo.InvariantCulture, $"{units:F0}e{exponent}"), CultureInfo.InvariantCulture);

    private double DecimalAt(double place)
    {
        var units = _lowerUnits + (place * _stepUnits);
        if (Math.Abs(_exponent) > LargestExactPower && double.IsFinite(units))
        {
            return Scaled(units, _exponent);
        }

        // One operation on two exact numbers is rounded correctly.
        return _exponent < 0 ? units / _power : units * _power;
    }
}
