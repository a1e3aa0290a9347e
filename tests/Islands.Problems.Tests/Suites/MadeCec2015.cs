using System.Globalization;
using Islands.Problems.Builtins;
using Islands.Problems.Suites;

namespace Islands.Problems.Tests.Suites;

/// <summary>A function of CEC 2015 on shifts, matrices, permutations and biases of our own, in the organisers' format.</summary>
internal sealed class MadeCec2015
{
    private const int ShiftLength = 100;

    // As in the organisers' F13 and F15, the best component is not the first.
    private static readonly double[] Biases = [200, 0, 100, 500, 300, 400, 900, 700, 600, 800];

    private readonly int _function;
    private readonly int _dimension;

    public MadeCec2015(int function, int dimension)
    {
        _function = function;
        _dimension = dimension;
        using var folder = new TempFolder();
        var components = Enumerable.Range(0, Components).ToArray();
        folder.Write($"shift_data_{function}.txt", Lines(components.Select(WholeShift)));
        folder.Write($"M_{function}_D{dimension}.txt", Lines(components.SelectMany(MatrixRows)));
        folder.Write($"shuffle_data_{function}_D{dimension}.txt", Lines([components.SelectMany(Permutation)]));
        folder.Write($"bias_{function}.txt", Lines([Biases]));
        Builtin = new Cec2015Options { Function = function, Dimension = dimension, Data = folder.Root }.Create();
    }

    public Builtin Builtin { get; }

    public int Components => _function switch
    {
        <= 8 => 1,
        <= 10 => 3,
        <= 13 => 5,
        14 => 7,
        _ => 10,
    };

    public double[] BestPoint => Shift(Components == 1 ? 0 : Array.IndexOf(Biases, 0));

    public double[] Shift(int component) => WholeShift(component)[.._dimension];

    public double Bias(int component) => Components == 1 ? 0 : Biases[component];

    private static string Lines(IEnumerable<IEnumerable<double>> rows) =>
        string.Join("\r\n", rows.Select(row => string.Join(' ', row.Select(Text))));

    private static string Text(double number) => number.ToString("e16", CultureInfo.InvariantCulture);

    private int Seed(int component) => (1000 * _function) + component;

    private double[] WholeShift(int component) => RecordedValues.Around(new double[ShiftLength], 80, Seed(component));

    /// <summary>Like the organisers' matrices, it is not orthogonal: its singular values run from 1 to 2.</summary>
    private IEnumerable<IEnumerable<double>> MatrixRows(int component)
    {
        var rotation = LegacyRandom.Rotation(_dimension, Seed(component) + 100);
        var matrix = rotation.WithRowsScaled(SuiteKernels.Geometric(_dimension, 2));
        var axes = Enumerable.Range(0, _dimension);
        return axes.Select(row => axes.Select(column => matrix[row, column]));
    }

    private IEnumerable<double> Permutation(int component) =>
        LegacyRandom.Permutation(_dimension, Seed(component) + 200).Select(axis => axis + 1.0);
}
