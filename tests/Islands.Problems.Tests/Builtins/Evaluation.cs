using System.Globalization;
using Islands.Core.Numerics;
using Islands.Problems.Builtins;

namespace Islands.Problems.Tests.Builtins;

internal static class Evaluation
{
    public static double[] At(this Builtin builtin, params double[][] points)
    {
        // An unused first row shows up any evaluator that ignores where its rows start.
        var block = new Block(points.Length + 1, points[0].Length);
        for (var i = 0; i < points.Length; i++)
        {
            points[i].CopyTo(block[i + 1]);
        }

        var outputs = new double[points.Length * builtin.Problem.Outputs];
        builtin.CreateEvaluator().Evaluate(block, 1, points.Length, outputs);
        return outputs;
    }

    public static double[][] RandomPoints(this Builtin builtin, int count)
    {
        var random = new Random(count);
        double[] Point() => [.. builtin.Problem.Variables.Select(x => x.Lower + (random.NextDouble() * (x.Upper - x.Lower)))];
        return [.. Enumerable.Range(0, count).Select(_ => Point())];
    }

    public static void AssertLanesAreIndependent(this Builtin builtin)
    {
        var points = builtin.RandomPoints(19);
        Assert.Equal(points.SelectMany(point => builtin.At(point)), builtin.At(points));
    }

    public static void AssertNear(double expected, double actual, double share) =>
        Assert.Equal(expected, actual, share * Math.Abs(expected));

    /// <summary>The numbers of each line of a CSV file, whose last column may be a point.</summary>
    public static double[][] ReadRows(string path) =>
    [
        .. File.ReadLines(path).Skip(1)
            .Select(line => line.Split(',', ' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture)).ToArray()),
    ];
}
