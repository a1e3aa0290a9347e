using Islands.Core.Numerics;

namespace Islands.Core.Objectives;

/// <summary>
/// The one place where search coordinates become the user's values: integers, steps, listed values, choices, log scales and
/// pinned variables. To the search, steps, listed values and choices are integers from 0.
/// </summary>
internal sealed class VariableMap
{
    private readonly Variable[] _variables;
    private readonly Variable[] _free;
    private readonly bool _bounded;
    private readonly IReadOnlyList<double[]> _start;
    private readonly StepGrid?[] _grids;

    /// <summary>For listed values and choices, the value at each whole coordinate.</summary>
    private readonly double[]?[] _lists;

    // exp(log(v)) is seldom v, so on a log scale the bounds and the start values are looked up by their coordinates.
    private readonly Dictionary<double, double>?[] _exactValues;

    public VariableMap(IReadOnlyList<Variable> variables, bool bounded, IReadOnlyList<double[]>? start = null, long seed = 0)
    {
        _variables = [.. variables];
        _bounded = bounded;
        _start = start ?? [];
        _grids = Array.ConvertAll(_variables, StepGrid.Of);
        _lists = [.. _variables.Select((v, j) => v.Choices is { } words ? Shuffle(words, seed, j) : v.Values?.ToArray())];
        _exactValues = [.. _variables.Select((v, j) => v.IsLogScaled ? ExactValues(v, _start.Select(x => x[j])) : null)];
        _free = Array.FindAll(_variables, v => !v.IsPinned);

        // Half a unit beyond each bound gives the end values of an integer as wide a share as the others.
        Box = new Box(
            Array.ConvertAll(_free, v => Scale(v, v.IsDiscrete ? WholeNumbers(v).First - 0.5 : v.Lower)),
            Array.ConvertAll(_free, v => Scale(v, v.IsDiscrete ? WholeNumbers(v).Last + 0.5 : v.Upper)));
        Integers = [.. Enumerable.Range(0, _free.Length).Where(j => _free[j].IsDiscrete && !_free[j].IsLogScaled)];
        Choices = [.. Enumerable.Range(0, _free.Length).Where(j => _free[j].Choices is not null)];
        LogIntegers = [.. Enumerable.Range(0, _free.Length).Where(j => _free[j].IsInteger && _free[j].IsLogScaled)];
        IsIdentity = Array.TrueForAll(_variables, v => !(v.IsPinned || v.IsDiscrete || v.IsLogScaled));
        PointCount = CountPoints();
    }

    public Box Box { get; }

    public IReadOnlyList<int> Integers { get; }

    public IReadOnlyList<int> Choices { get; }

    public IReadOnlyList<int> LogIntegers { get; }

    public bool IsIdentity { get; }

    /// <summary>How many different points there are. Null if they are endless, or more than a long can count.</summary>
    public long? PointCount { get; }

    /// <summary>
    /// The map of a run. Its seed decides which words are neighbours on a choice's coordinate, so that no pair of them is
    /// favoured, and the order in which the user listed them has no effect at all.
    /// </summary>
    public VariableMap WithSeed(long seed) => Choices.Count == 0 ? this : new(_variables, _bounded, _start, seed);

    /// <summary>Writes the search coordinates of one of the <see cref="PointCount"/> points, counted from 0.</summary>
    public void PointAt(long index, Span<double> coordinates)
    {
        for (var j = 0; j < _free.Length; j++)
        {
            var (first, last) = WholeNumbers(_free[j]);
            (index, var place) = Math.DivRem(index, (long)(last - first) + 1);
            coordinates[j] = Scale(_free[j], first + place);
        }
    }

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

    /// <summary>A value that is not one of its variable's steps or listed values gets the coordinate of the nearest.</summary>
    public double[] Encode(double[] values) =>
        [.. Enumerable.Range(0, _variables.Length).Where(j => !_variables[j].IsPinned).Select(j => Coordinate(j, values[j]))];

    private static double Scale(Variable variable, double value) => variable.IsLogScaled ? Elementary.Log(value) : value;

    /// <summary>The whole numbers that stand for a discrete variable's values.</summary>
    private static (double First, double Last) WholeNumbers(Variable variable) => variable switch
    {
        { Values: { } values } => (0, values.Count - 1),
        { Step: { } step } => (0, Math.Floor(((variable.Upper - variable.Lower) / step) + 0.5)),
        _ => (Math.Ceiling(variable.Lower), Math.Floor(variable.Upper)),
    };

    /// <summary>The places of the words, in an order that depends on the seed and the words alone.</summary>
    private static double[] Shuffle(IReadOnlyList<string> words, long seed, int variable) =>
    [
        .. Enumerable.Range(0, words.Count)
            .OrderBy(place => words[place].Aggregate(Hash.Derive(seed, variable), (hash, letter) => Hash.Chain(hash, letter)))
            .Select(place => (double)place),
    ];

    private static Dictionary<double, double> ExactValues(Variable variable, IEnumerable<double> start) =>
        start.Concat([variable.Lower, variable.Upper]).DistinctBy(Elementary.Log).ToDictionary(Elementary.Log);

    private long? CountPoints()
    {
        Int128 count = 1;
        foreach (var variable in _free)
        {
            var (first, last) = WholeNumbers(variable);
            var isListed = variable.Values is not null || variable.Choices is not null;
            if (!variable.IsDiscrete || !(_bounded || isListed) || last - first >= long.MaxValue)
            {
                return null;
            }

            count *= (long)(last - first) + 1;
            if (count > long.MaxValue)
            {
                return null;
            }
        }

        return (long)count;
    }

    private double Coordinate(int index, double value)
    {
        if (_lists[index] is { } list)
        {
            return _variables[index].Choices is null ? VariableValues.PlaceOfNearest(list, value) : Array.IndexOf(list, value);
        }

        return _grids[index]?.PlaceOfNearest(value) ?? Scale(_variables[index], value);
    }

    private double Value(int index, double coordinate)
    {
        // A list has its ends even where the search is unbounded.
        if (_lists[index] is { } list)
        {
            return list[Math.Clamp((int)Math.Floor(coordinate + 0.5), 0, list.Length - 1)];
        }

        if (_grids[index] is { } grid)
        {
            var place = Math.Floor(coordinate + 0.5);
            return grid.ValueAt(_bounded ? Math.Clamp(place, 0, grid.Steps) : place) + 0.0;
        }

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
