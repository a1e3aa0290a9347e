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
        var rows = Evaluation.ReferenceRows("cec2015/reference-values.csv");
        foreach (var dimension in new[] { 10, 30 })
        {
            var options = new Cec2015Options { Function = function, Dimension = dimension, Data = "input_data" };
            var builtin = options.Create(Repository.SharedData("cec2015"));
            var own = rows.Where(row => row[0] == function && row[1] == dimension).ToList();
            Assert.Equal(7, own.Count);
            Assert.All(own, row => Evaluation.AssertNear(row[2], builtin.At(row[3..])[0], 1e-9));
            Assert.Equal(own[0][2], builtin.Problem.Optimum!.Value, 1e-9);
            Assert.True(double.IsFinite(builtin.At([.. Enumerable.Repeat(1e5, dimension)])[0]));
            builtin.AssertLanesAreIndependent();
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
