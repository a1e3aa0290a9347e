using System.Globalization;
using Islands.Cli.Terminal;

namespace Islands.Cli.Reports.Plots;

/// <summary>An axis that fits its data, whatever doubles they are. A value's place is what the plot draws it at.</summary>
internal sealed class AxisScale
{
    private const double Negligible = 1e-290;
    private const double LeastRatioForLogarithms = 30;

    private double _origin;
    private double _unit = 1;
    private double? _placeOfZero;

    private AxisScale(string title, double low, double high, double margin = 0.03) =>
        (Title, Low, High) = (title, low - (margin * (high - low)), high + (margin * (high - low)));

    public string Title { get; }

    public double Low { get; }

    public double High { get; }

    /// <summary>The decades from one tick to the next; null if the scale is linear.</summary>
    public double? Decades { get; private init; }

    /// <summary>From 0 to exactly <paramref name="length"/>, without a title or ticks.</summary>
    public static AxisScale Bare(double length) => new("", 0, length, margin: 0);

    /// <summary>
    /// Ticks stay short: leading digits that they share, and a very large or small power of ten, move to the title.
    /// </summary>
    public static AxisScale Linear(string title, params IEnumerable<double> values)
    {
        var (low, high, _) = Extent(values);
        var (size, origin) = (Math.Max(Math.Abs(low), Math.Abs(high)), 0.0);
        var isFlat = high - low <= Math.Max(size * 1e-14, Negligible);
        if (!isFlat && high - low < size / 100)
        {
            var common = Amounts.Value(low, (int)Math.Log10(size / (high - low)) + 1);
            origin = double.Parse(common, CultureInfo.InvariantCulture);
            (title, low, high) = ($"{title} {(origin < 0 ? '+' : '−')} {common.TrimStart('-')}", low - origin, high - origin);
            size = Math.Max(Math.Abs(low), Math.Abs(high));
        }

        var power = size is > Negligible and (< 1e-2 or >= 1e12) ? Math.Floor(Math.Log10(size)) : 0;
        var unit = Math.Pow(10, power);
        var reach = !isFlat ? 0 : size > Negligible ? size / unit / 10 : 1;
        return new AxisScale(power == 0 ? title : $"{title}, in units of 1e{power}", (low / unit) - reach, (high / unit) + reach)
        {
            _origin = origin,
            _unit = unit,
        };
    }

    /// <summary>Logarithmic if the values span decades and none is negative. Zero then has the lowest tick to itself.</summary>
    public static AxisScale Fitting(string title, IEnumerable<double> values)
    {
        var (low, high, leastPositive) = Extent(values);
        if (low < 0 || high < LeastRatioForLogarithms * leastPositive)
        {
            return Linear(title, low, (low, high) == (0, 0) ? 1 : high);
        }

        var (bottom, top) = (Math.Log10(leastPositive), Math.Log10(high));
        var decades = Math.Ceiling((top - bottom) / 6);
        double? zero = low == 0 ? decades * Math.Floor((bottom / decades) - 0.3) : null;
        var start = zero ?? (Math.Floor(top) > Math.Ceiling(bottom) ? bottom : Math.Floor(bottom));
        return new AxisScale(title, start, top) { Decades = decades, _placeOfZero = zero };
    }

    /// <summary>NaN for a value that cannot be drawn.</summary>
    public double Place(double value) =>
        !double.IsFinite(value) ? double.NaN
        : Decades is null ? (value - _origin) / _unit
        : value > 0 ? Math.Log10(value)
        : _placeOfZero ?? double.NaN;

    public string Label(double place) =>
        Decades is null ? Short(Math.Abs(place) < 1e-9 * (High - Low) ? 0 : place)
        : Math.Round(place) == _placeOfZero ? "0"
        : Math.Round(place) is var power && power is >= -2 and < 12 ? Short(Math.Pow(10, power))
        : Minus($"1e{power}");

    /// <summary>A number in as few characters as a tick has room for.</summary>
    public static string Short(double value, int digits = 5) => Minus(Math.Abs(value) switch
    {
        0 => "0",
        < 1e-4 or >= 1e12 => value.ToString($"0.{new string('#', digits - 1)}e0", CultureInfo.InvariantCulture),
        >= 1e9 => $"{Amounts.Value(value / 1e9, digits)}G",
        >= 1e6 => $"{Amounts.Value(value / 1e6, digits)}M",
        >= 1e3 => $"{Amounts.Value(value / 1e3, digits)}k",
        _ => Amounts.Value(value, digits),
    });

    private static string Minus(string number) => number.Replace('-', '−');

    private static (double Low, double High, double LeastPositive) Extent(IEnumerable<double> values)
    {
        var (low, high, leastPositive) = (double.PositiveInfinity, double.NegativeInfinity, double.PositiveInfinity);
        foreach (var value in values)
        {
            if (double.IsFinite(value))
            {
                (low, high) = (Math.Min(low, value), Math.Max(high, value));
                leastPositive = value > 0 ? Math.Min(leastPositive, value) : leastPositive;
            }
        }

        return low > high ? (0, 0, leastPositive) : (low, high, leastPositive);
    }
}
