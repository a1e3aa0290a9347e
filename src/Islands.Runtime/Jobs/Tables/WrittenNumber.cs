using System.Globalization;
using System.Text.RegularExpressions;

namespace Islands.Runtime.Jobs.Tables;

/// <summary>What stands between the whole part of a number and its fraction.</summary>
internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>A cell's value under each decimal mark, with the other mark between thousands. Null where that cannot be.</summary>
internal readonly partial record struct WrittenNumber(double? WithPoint, double? WithComma)
{
    private const int Longest = 400;

    public bool IsNumber => WithPoint is not null || WithComma is not null;

    /// <summary>As 1.500 and 1,500 are.</summary>
    public bool IsAmbiguous => WithPoint is { } first && WithComma is { } second && first != second;

    /// <summary>The mark that its writer must have used, if only one will do.</summary>
    public DecimalMark? Mark => (WithPoint, WithComma) switch
    {
        (not null, null) => DecimalMark.Point,
        (null, not null) => DecimalMark.Comma,
        _ => null,
    };

    public static WrittenNumber Of(ReadOnlySpan<char> cell)
    {
        if (cell.Length > Longest)
        {
            return default;
        }

        // Nearly every cell has at most one mark, and is read without a regular expression.
        var mark = cell.IndexOfAny('.', ',');
        Span<char> plain = stackalloc char[cell.Length];
        cell.Replace(plain, ',', '.');
        if (Parse(plain) is not { } value)
        {
            var text = Underscore().Replace(cell.ToString(), "").Replace('\u2212', '-');
            return new(Parse(PointForm().Match(text)), Parse(CommaForm().Match(text)));
        }

        if (mark < 0)
        {
            return new(value, value);
        }

        var whole = cell[..mark].TrimStart("+-");
        var mayBeThousands = whole is [not '0', ..] and { Length: <= 3 }
            && cell[(mark + 1)..] is { Length: 3 } fraction && !fraction.ContainsAnyExceptInRange('0', '9');
        double? thousands = mayBeThousands ? Math.Round(value * 1000) : null;
        return cell[mark] == '.' ? new(value, thousands) : new(thousands, value);
    }

    /// <summary>Whether the cell is empty, or holds what R, pandas or a spreadsheet writes for a missing value.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell is "" or "NA" or "N/A" or "n/a" or "#N/A" or "NaN" or "nan" or "NULL" or "null" or "None" or "-" or "\u2013";

    public double? With(DecimalMark mark) => mark == DecimalMark.Point ? WithPoint : WithComma;

    private static double? Parse(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && !double.IsNaN(value)
            ? value
            : null;

    private static double? Parse(Match form)
    {
        var whole = string.Concat(form.Groups["whole"].Value.Where(char.IsAsciiDigit));
        var exponent = form.Groups["exponent"].Success ? form.Groups["exponent"].Value : "0";
        return form.Success ? Parse($"{form.Groups["sign"].Value}{whole}.{form.Groups["fraction"].Value}e{exponent}") : null;
    }

    [GeneratedRegex("(?<=[0-9])_(?=[0-9])")]
    private static partial Regex Underscore();

    // India groups by twos above the thousands, and Fortran writes an exponent with D.
    [GeneratedRegex(
        @"\A(?<sign>[-+]?)(?<whole>[0-9]*|[1-9][0-9]{0,2}(?:[, '\u2019\u2009\u202F][0-9]{3})+|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3})"
        + @"(?:\.(?<fraction>[0-9]*))?(?:[eEdD](?<exponent>[-+]?[0-9]+))?\z")]
    private static partial Regex PointForm();

    [GeneratedRegex(
        @"\A(?<sign>[-+]?)(?<whole>[0-9]*|[1-9][0-9]{0,2}(?:[. '\u2019\u2009\u202F][0-9]{3})+)"
        + @"(?:,(?<fraction>[0-9]*))?(?:[eEdD](?<exponent>[-+]?[0-9]+))?\z")]
    private static partial Regex CommaForm();
}
