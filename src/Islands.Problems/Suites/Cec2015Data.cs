using System.Globalization;
using Islands.Core.Objectives;

namespace Islands.Problems.Suites;

/// <summary>
/// The organisers' files for one function and dimension. Each holds a part for every component of the function.
/// </summary>
internal sealed class Cec2015Data(string jobFolder, string dataFolder, int function, int dimension)
{
    public const string Source = "The organisers publish them as input_data in cec15-c-code.zip, "
        + "at https://github.com/P-N-Suganthan/CEC2015-Learning-Based.";

    private const int ShiftLength = 100;

    private readonly SortedDictionary<string, double[]> _files = new(StringComparer.Ordinal);

    public int Function => function;

    public int Dimension => dimension;

    public IReadOnlyList<string> FilesRead => [.. _files.Keys.Select(name => Path.Combine(dataFolder, name))];

    public double[] Shift(int component) => Read($"shift_data_{function}.txt", component * ShiftLength, dimension);

    public Matrix Rotation(int component)
    {
        var entries = Read($"M_{function}_D{dimension}.txt", component * dimension * dimension, dimension * dimension);
        return new Matrix(dimension, (row, column) => entries[(row * dimension) + column]);
    }

    public int[] Permutation(int component)
    {
        var name = $"shuffle_data_{function}_D{dimension}.txt";
        var order = Read(name, component * dimension, dimension);
        return order.Order().SequenceEqual(Enumerable.Range(1, dimension).Select(i => (double)i))
            ? [.. order.Select(i => (int)i - 1)]
            : throw Fault(name, $"is not a permutation of 1 to {dimension}");
    }

    public double Bias(int component) => Read($"bias_{function}.txt", component, 1)[0];

    private double[] Read(string name, int first, int count)
    {
        if (!_files.TryGetValue(name, out var numbers))
        {
            _files[name] = numbers = Parse(name);
        }

        return numbers.Length >= first + count
            ? numbers[first..(first + count)]
            : throw Fault(name, $"is too short: it ends after {numbers.Length} numbers");
    }

    private double[] Parse(string name)
    {
        try
        {
            var words = File.ReadAllText(PathOf(name)).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            return Array.ConvertAll(words, word =>
                double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
                    ? number
                    : throw Fault(name, "holds something other than numbers"));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Fault(name, File.Exists(PathOf(name)) ? $"cannot be read ({error.Message})" : "is missing");
        }
    }

    private string PathOf(string name) => Path.Combine(jobFolder, dataFolder, name);

    private ObjectiveException Fault(string name, string what) =>
        new($"{PathOf(name)}, one of the data files of cec2015, {what}. {Source}");
}
