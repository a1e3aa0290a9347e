using Islands.Core.Objectives;
using Islands.Problems.Suites;
using Islands.Problems.Tests.Builtins;

namespace Islands.Problems.Tests.Suites;

public sealed class Cec2015Tests
{
    public static TheoryData<int> Functions => [.. Enumerable.Range(1, 15)];

    [Theory]
    [MemberData(nameof(Functions))]
    public void Function_matches_every_reference_value(int function)
    {
        var rows = Evaluation.ReadRows(OutsideData.PathOf("cec2015/reference-values.csv"));
        foreach (var dimension in new[] { 10, 30 })
        {
            var options = new Cec2015Options { Function = function, Dimension = dimension, Data = "input_data" };
            var builtin = options.Create(OutsideData.PathOf("cec2015"));
            var own = rows.Where(row => row[0] == function && row[1] == dimension).ToList();
            Assert.Equal(7, own.Count);
            Assert.All(own, row => Evaluation.AssertNear(row[2], builtin.At(row[3..])[0], 1e-9));
            Assert.Equal(own[0][2], builtin.Problem.Optimum!.Value, 1e-9);
            Assert.True(double.IsFinite(builtin.At([.. Enumerable.Repeat(1e5, dimension)])[0]));
            builtin.AssertLanesAreIndependent();
        }
    }

    [Theory]
    [MemberData(nameof(Functions))]
    public void Function_keeps_its_recorded_values_on_made_data(int function)
    {
        var rows = RecordedValues.Rows("cec2015-values.csv", function);
        Assert.Equal(4, rows.Length);
        foreach (var row in rows)
        {
            var made = new MadeCec2015(function, (int)row[1]);
            var point = RecordedValues.Around(made.BestPoint, radius: row[2], seed: function);
            Evaluation.AssertNear(row[3], made.Builtin.At(point)[0] - (100 * function), 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(Functions))]
    public void Each_shift_has_the_optimum_plus_its_bias_and_no_other_point_is_better(int function)
    {
        foreach (var dimension in new[] { 10, 100 })
        {
            var made = new MadeCec2015(function, dimension);
            var optimum = 100.0 * function;
            var others = Enumerable.Range(1, 40).Select(seed => RecordedValues.Around(made.BestPoint, seed * seed / 20.0, seed));

            Assert.Equal(optimum, made.Builtin.Problem.Optimum);
            Assert.All(Enumerable.Range(0, made.Components), component =>
                Assert.Equal(optimum + made.Bias(component), made.Builtin.At(made.Shift(component))[0], 1e-9));
            Assert.All(made.Builtin.At([.. others]), value => Assert.True(value > optimum, $"{value}"));
            made.Builtin.AssertLanesAreIndependent();
        }
    }

    [Fact]
    public void Problem_names_the_files_that_it_read()
    {
        using var folder = WithData(Numbers(100), Numbers(10));
        Assert.Equal(
            ["data/M_6_D10.txt", "data/shift_data_6.txt", "data/shuffle_data_6_D10.txt"], Hybrid.Create(folder.Root).Files);
    }

    [Theory]
    [InlineData(null, "1", "M_6_D10.txt, one of the data files of cec2015, is missing")]
    [InlineData("1 2 3", "1", "ends after 3 numbers")]
    [InlineData("<html>", "1", "something other than numbers")]
    [InlineData("whole", "1 1 2 3 4 5 6 7 8 9", "not a permutation")]
    public void Bad_data_is_named_with_where_to_get_it(string? matrix, string order, string expected)
    {
        using var folder = WithData(matrix == "whole" ? Numbers(100) : matrix, order);
        var message = Assert.Throws<ObjectiveException>(() => Hybrid.Create(folder.Root)).Message;
        Assert.Contains(expected, message, StringComparison.Ordinal);
        Assert.Contains("github.com/P-N-Suganthan/CEC2015-Learning-Based", message, StringComparison.Ordinal);
    }

    private static Cec2015Options Hybrid => new() { Function = 6, Dimension = 10, Data = "data" };

    private static string Numbers(int count) => string.Join(' ', Enumerable.Range(1, count));

    private static TempFolder WithData(string? matrix, string order)
    {
        var folder = new TempFolder();
        folder.Write("data/shift_data_6.txt", Numbers(100));
        folder.Write("data/shuffle_data_6_D10.txt", order);
        if (matrix is not null)
        {
            folder.Write("data/M_6_D10.txt", matrix);
        }

        return folder;
    }
}
