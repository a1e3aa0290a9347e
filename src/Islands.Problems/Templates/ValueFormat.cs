using System.Globalization;
using System.Text.RegularExpressions;
using Islands.Core.Objectives;

namespace Islands.Problems.Templates;

/// <summary>The FORMAT of {{name:FORMAT}}, as Python and C write it (10.3f, %+.4e) or as .NET does (F3, 0.000).</summary>
internal static partial class ValueFormat
{
    private const int DefaultPrecision = 6;

    /// <summary>What writes the variable's values in that format. Null if it is no format for them.</summary>
    public static Func<double, string>? Parse(string format, Variable variable)
    {
        var isWord = variable.Choices is not null;
        if (!isWord && DotNetFormat().IsMatch(format))
        {
            return value => value.ToString(format, CultureInfo.InvariantCulture);
        }

        var parts = PrintfFormat().Match(format);
        string Part(string name) => parts.Groups[name].Value;
        var isNumeric = Part("type") is not ("" or "s") || Part("precision") + Part("plus") + Part("zero") != "";
        if (!parts.Success || (isWord && isNumeric))
        {
            return null;
        }

        var width = Part("width") == "" ? 0 : int.Parse(Part("width"), CultureInfo.InvariantCulture);
        int? precision = Part("precision") == "" ? null : int.Parse(Part("precision"), CultureInfo.InvariantCulture);
        var isLeft = Part("align") is "<" or "-" || (isWord && Part("align") == "" && !format.StartsWith('%'));
        var (type, hasPlus, hasZeros) = (Part("type"), Part("plus") != "", Part("zero") != "");
        var isPlain = type is ("" or "s") && precision is null;
        return value =>
        {
            var text = isPlain ? NumberLine.Format(value, variable) : Digits(value, type, precision);
            text = hasPlus && text[0] != '-' ? "+" + text : text;
            if (hasZeros && !isLeft)
            {
                return text.Insert(text[0] is '+' or '-' ? 1 : 0, new string('0', Math.Max(0, width - text.Length)));
            }

            return isLeft ? text.PadRight(width) : text.PadLeft(width);
        };
    }

    private static string Digits(double value, string type, int? precision)
    {
        var digits = precision ?? DefaultPrecision;
        var text = type switch
        {
            "d" or "i" => (Math.Round(value) + 0.0).ToString("F0", CultureInfo.InvariantCulture),
            "f" or "F" => value.ToString($"F{digits}", CultureInfo.InvariantCulture),
            "e" or "E" => Scientific(value, digits),
            _ => General(value, Math.Max(1, digits)),
        };
        return type is "E" or "G" ? text.ToUpperInvariant() : text;
    }

    /// <summary>C writes an exponent with two digits where it can, and a field of fixed width counts on that.</summary>
    private static string Scientific(double value, int decimals) =>
        SpareExponentDigit().Replace(value.ToString($"e{decimals}", CultureInfo.InvariantCulture), "");

    private static string General(double value, int digits)
    {
        var scientific = Scientific(value, digits - 1);
        var exponent = int.Parse(scientific.AsSpan(scientific.IndexOf('e') + 1), CultureInfo.InvariantCulture);
        var text = exponent < -4 || exponent >= digits
            ? scientific
            : value.ToString($"F{digits - 1 - exponent}", CultureInfo.InvariantCulture);
        return TrailingZeros().Replace(text, "");
    }

    [GeneratedRegex(
        @"\A%?(?<align>[<>-])?(?<plus>\+)?(?<zero>0)?(?<width>[0-9]{1,3})?"
        + @"(\.(?<precision>[0-9]{1,2}))?(?<type>[difFeEgGs])?\z")]
    private static partial Regex PrintfFormat();

    [GeneratedRegex(@"\A([FfEeGg][0-9]{1,2}|0\.[0#]+([eE][+-]?0+)?)\z")]
    private static partial Regex DotNetFormat();

    [GeneratedRegex("(?<=e[+-])0")]
    private static partial Regex SpareExponentDigit();

    [GeneratedRegex(@"(\.0*|(?<=\.[0-9]*[1-9])0+)(?=e|\z)")]
    private static partial Regex TrailingZeros();
}
