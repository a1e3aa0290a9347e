using System.Buffers;
using System.Globalization;
using System.Text;
using Islands.Core.Objectives;

namespace Islands.Problems;

/// <summary>Numbers on one line of text, as the protocols carry them. What is written reads back to the same double.</summary>
internal static class NumberLine
{
    // The largest double has 309 digits when written as an integer.
    private const int LongestNumber = 320;

    private static ReadOnlySpan<byte> Blanks => " \t\r"u8;

    public static string Format(double value, bool isInteger = false)
    {
        Span<byte> text = stackalloc byte[LongestNumber];
        return Encoding.ASCII.GetString(text[..Format(value, isInteger, text)]);
    }

    /// <summary>A variable's value as a program gets it.</summary>
    public static string Format(double value, Variable variable) =>
        variable.Choices is null ? Format(value, variable.IsInteger) : variable.TextOf(value);

    /// <summary>Appends a point and a line feed.</summary>
    public static void Write(ReadOnlySpan<double> values, ReadOnlySpan<Variable> variables, IBufferWriter<byte> line)
    {
        for (var j = 0; j < values.Length; j++)
        {
            var word = variables[j].Choices?[(int)values[j]];
            var room = line.GetSpan(word is null ? LongestNumber : Encoding.UTF8.GetMaxByteCount(word.Length));
            var length = word is null ? Format(values[j], variables[j].IsInteger, room) : Encoding.UTF8.GetBytes(word, room);
            room[length] = j == values.Length - 1 ? (byte)'\n' : (byte)' ';
            line.Advance(length + 1);
        }
    }

    /// <summary>Reads numbers into <paramref name="values"/>, as far as it has room.</summary>
    /// <returns>How many the line holds, or -1 if it holds anything else.</returns>
    public static int Read(ReadOnlySpan<byte> line, Span<double> values)
    {
        var count = 0;
        line = line.StartsWith(Encoding.UTF8.Preamble) ? line[Encoding.UTF8.Preamble.Length..] : line;
        while ((line = line.TrimStart(Blanks)).Length > 0)
        {
            var word = line.IndexOfAny(Blanks) is >= 0 and var end ? line[..end] : line;
            if (!double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                && !TryReadForeign(word, out value))
            {
                return -1;
            }

            if (count < values.Length)
            {
                values[count] = value;
            }

            count++;
            line = line[word.Length..];
        }

        return count;
    }

    /// <summary>Whether a line would be numbers but for its commas.</summary>
    public static bool HasCommas(ReadOnlySpan<byte> line)
    {
        var spaced = line.ToArray();
        spaced.AsSpan().Replace((byte)',', (byte)' ');
        return line.Contains((byte)',') && Read(spaced, []) > 0;
    }

    private static int Format(double value, bool isInteger, Span<byte> text)
    {
        value.TryFormat(
            text, out var length, isInteger && double.IsInteger(value) ? "F0" : default, CultureInfo.InvariantCulture);
        return length;
    }

    /// <summary>C's inf and nan(...), and Fortran's 1.0D+00 and, for exponents of three digits, 1.0+100.</summary>
    private static bool TryReadForeign(ReadOnlySpan<byte> word, out double value)
    {
        var text = Encoding.Latin1.GetString(word).ToLowerInvariant().Replace('d', 'e');
        var unsigned = text is ['+' or '-', .. var rest] ? rest : text;
        if (unsigned is "inf" or ['n', 'a', 'n', '(', .., ')'])
        {
            value = unsigned != "inf" ? double.NaN : text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
            return true;
        }

        if (text is [.., >= '0' and <= '9', '+' or '-', _, _, _] && text.Contains('.', StringComparison.Ordinal))
        {
            text = text.Insert(text.Length - 4, "e");
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }
}
