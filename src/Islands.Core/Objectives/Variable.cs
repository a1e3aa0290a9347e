using System.Globalization;
using System.Text.Json.Serialization;

namespace Islands.Core.Objectives;

/// <summary>
/// One of the user's variables, in the user's units. Variables given by dimension are named x[1] to x[n]. At most one of
/// <see cref="Step"/>, <see cref="Values"/> and <see cref="Choices"/> is set.
/// </summary>
internal sealed record Variable(string Name, double Lower, double Upper, bool IsInteger = false, bool IsLogScaled = false)
{
    /// <summary>The distance between its values. A whole number of steps leads from the lower bound to the upper.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Step { get; init; }

    /// <summary>The numbers that it may take, rising from the lower bound to the upper.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<double>? Values { get; init; }

    /// <summary>The words that it may take, in no order. Its value is then a word's place among them, from 0.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Choices { get; init; }

    public bool IsPinned => Lower == Upper;

    /// <summary>Whether its values can be counted, and so should be shown in full.</summary>
    public bool IsDiscrete => IsInteger || Step is not null || Values is not null || Choices is not null;

    public static Variable OfValues(string name, IReadOnlyList<double> values) =>
        new(name, values[0], values[^1]) { Values = values };

    public static Variable OfChoices(string name, IReadOnlyList<string> words) =>
        new(name, 0, words.Count - 1, IsInteger: true) { Choices = words };

    /// <summary>A value as programs and results get it: a choice's word, or a number that reads back exactly.</summary>
    public string TextOf(double value) => Choices?[(int)value] ?? value.ToString(CultureInfo.InvariantCulture);

    // A record would compare the lists by reference.
    public bool Equals(Variable? other) =>
        other is not null
        && (Name, IsInteger, IsLogScaled, Step) == (other.Name, other.IsInteger, other.IsLogScaled, other.Step)
        && Lower.Equals(other.Lower)
        && Upper.Equals(other.Upper)
        && (Values ?? []).SequenceEqual(other.Values ?? [])
        && (Choices ?? []).SequenceEqual(other.Choices ?? []);

    public override int GetHashCode() => (Lower, Upper).GetHashCode();
}
