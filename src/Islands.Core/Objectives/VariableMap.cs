using Islands.Core.Numerics;

namespace Islands.Core.Objectives;

/// <summary>The one place where search coordinates become the user's values: integers, log scales and pinned variables.</summary>
internal sealed class VariableMap
{
    private readonly Variable[] _variables;
    private readonly bool _bounded;

    // exp(log(v)) is seldom v, so on a log scale the bounds and the start values are looked up by their coordinates.
    private readonly Dictionary<double, double>?[] _exactValues;

    public VariableMap(IReadOnlyList<Variable> variables, bool bounded, IReadOnlyList<double[]>? start = null)
    {
        _variables = [.. variables];
        _bounded = bounded;
        _exactValues = [.. _variables.Select((v, j) => v.IsLogScaled ? ExactValues(v, start?.Select(x => x[j]) ?? []) : null)];
        var free = Array.FindAll(_variables, v => !v.IsPinned);

        // Half a unit beyond each bound gives the end values of an integer as wide a share as the others.
        Box = new Box(
            Array.ConvertAll(free, v => Coordinate(v, v.IsInteger ? Math.Ceiling(v.Lower) - 0.5 : v.Lower)),
            Array.ConvertAll(free, v => Coordinate(v, v.IsInteger ? Math.Floor(v.Upper) + 0.5 : v.Upper)));
        Integers = [.. Enumerable.Range(0, free.Length).Where(j => free[j].IsInteger && !free[j].IsLogScaled)];
        Choices = [.. Enumerable.Range(0, free.Length).Where(j => free[j].Choices is not null)];
        IsIdentity = Array.TrueForAll(_variables, v => !(v.IsPinned || v.IsInteger || v.IsLogScaled));
    }

    public Box Box { get; }

    public IReadOnlyList<int> Integers { get; }

    public IReadOnlyList<int> Choices { get; }

    public bool IsIdentity { get; }

    public void Decode(ReadOnlySpan<double> coordinates, Span<double> values)
    {
        var next = 0;
        for (var j = 0; j < _variables.Length; j++)
        {
            values[j] = _variables[j].IsPinned ? _variables[j].Lower : Value(j, coordinates[next++]);
        }
    }

    public double[] Decode(ReadOnlySpan<double> coordinates)
    {
        var values = new double[_variables.Length];
        Decode(coordinates, values);
        return values;
    }

    public double[] Encode(double[] values) =>
        [.. _variables.Zip(values).Where(pair => !pair.First.IsPinned).Select(pair => Coordinate(pair.First, pair.Second))];

    private static double Coordinate(Variable variable, double value) => variable.IsLogScaled ? Elementary.Log(value) : value;

    private static Dictionary<double, double> ExactValues(Variable variable, IEnumerable<double> start) =>
        start.Concat([variable.Lower, variable.Upper]).DistinctBy(Elementary.Log).ToDictionary(Elementary.Log);

    private double Value(int index, double coordinate)
    {
        var (variable, value) = (_variables[index], coordinate);
        if (_exactValues[index] is { } exact && !exact.TryGetValue(coordinate, out value))
        {
            value = Elementary.Exp(coordinate);
        }

        if (!variable.IsInteger)
        {
            return _bounded ? Math.Clamp(value, variable.Lower, variable.Upper) : value;
        }

        value = Math.Floor(value + 0.5);

        // Adding zero turns -0, which a program could not read as an integer, into 0.
        return (_bounded ? Math.Clamp(value, Math.Ceiling(variable.Lower), Math.Floor(variable.Upper)) : value) + 0.0;
    }
}
