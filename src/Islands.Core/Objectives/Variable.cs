using System.Globalization;

namespace Islands.Core.Objectives;

/// <summary>One of the user's variables, in the user's units. Variables given by dimension are named x[1] to x[n].</summary>
internal sealed record Variable(string Name, double Lower, double Upper, bool IsInteger = false, bool IsLogScaled = false)
{
    /// <summary>The words that it may take, in no order. Its value is then a word's place among them, from 0.</summary>
    public IReadOnlyList<string>? Choices { get; init; }

    public bool IsPinned => Lower == Upper;

    /// <summary>A value as programs and results get it: a choice's word, or a number that reads back exactly.</summary>
    public string TextOf(double value) => Choices?[(int)value] ?? value.ToString(CultureInfo.InvariantCulture);
}
