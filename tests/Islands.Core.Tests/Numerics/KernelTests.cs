using CsCheck;
using Islands.Core.Numerics;
using Islands.Core.Search;
using MathNet.Numerics.LinearAlgebra;

namespace Islands.Core.Tests.Numerics;

/// <summary>The vector kernels against plain loops and a library.</summary>
public sealed class KernelTests
{
    [Fact]
    public void Matrix_products_equal_a_plain_loop_to_the_bit() =>
        Gen.Select(Gen.Int[1, 11], Gen.Int[1, 20], Gen.Int[1, 70]).Sample((rows, terms, columns) =>
        {
            var left = Normal(rows, terms, 1);
            var (right, target, expected) =
                (Normal(terms, columns, 2), Normal(rows + 1, columns, 3), Normal(rows + 1, columns, 3));
            for (var i = 0; i < rows; i++)
            {
                for (var k = 0; k < terms; k++)
                {
                    Rows.AddScaled(expected[i], left[i][k], right[k]);
                }
            }

            Matrices.AddProduct(target, left, right, rows, terms);

            Assert.Equal(expected.Slice(0, rows + 1).ToArray(), target.Slice(0, rows + 1).ToArray());
        });

    [Theory]
    [InlineData(12, 5, 5)]
    [InlineData(4, 9, 4)]
    [InlineData(10, 10, 3)]
    public void Least_squares_equal_the_pseudo_inverse_at_any_rank(int equations, int unknowns, int rank)
    {
        var (fit, solution) = (new LeastSquares(equations + 3, unknowns), new double[Lanes.Pad(unknowns)]);
        Matrices.AddProduct(fit.Left, Normal(equations, rank, 1), Normal(rank, unknowns, 2), equations, rank);
        new RandomStream(3).FillNormal(fit.Right);
        var inverse = CreateMatrix.Dense(equations, unknowns, (i, j) => fit.Left[i][j]).PseudoInverse();
        var expected = inverse * CreateVector.Dense(fit.Right[..equations]);

        fit.Solve(equations, solution);

        Assert.Equal(expected, solution[..unknowns], (a, b) => Math.Abs(a - b) < 1e-10);
    }

    [Theory]
    [InlineData(nameof(RepairMode.Clip), 1, 0, 1)]
    [InlineData(nameof(RepairMode.Torus), 0.25, 0.75, 0.25)]
    [InlineData(nameof(RepairMode.Reflect), 0.75, 0.25, 0.75)]
    [InlineData(nameof(RepairMode.Midpoint), 0.8, 0.3, 0.8)]
    public void Repair_follows_its_definition_and_leaves_the_rest_alone(string mode, double above, double below, double farAbove)
    {
        double[] point = [1.25, -0.25, 2.25, 0.1, 1, 0, 0, 0];

        UnitRepair(Enum.Parse<RepairMode>(mode)).Apply(point, [0.6, 0.6, 0.6, 0.6, 0.6, 0, 0, 0]);

        Assert.Equal([above, below, farAbove, 0.1, 1, 0, 0, 0], point, (a, b) => Math.Abs(a - b) < 1e-15);
    }

    [Fact]
    public void Every_repair_brings_back_even_what_is_not_a_number()
    {
        foreach (var mode in Enum.GetValues<RepairMode>())
        {
            double[] point = [double.NaN, double.PositiveInfinity, double.NegativeInfinity, 1e308, -1e17, 0, 0, 0];

            UnitRepair(mode).Apply(point, [0, 1, 0, 1, 0.5, 0, 0, 0]);

            Assert.All(point, x => Assert.InRange(x, 0, 1));
            Assert.Equal([0, 0, 0], point[5..]);
        }
    }

    [Fact]
    public void Partners_are_distinct_and_uniform()
    {
        int[][] columns = [new int[16], new int[16], new int[16]];
        var random = new RandomStream(1);
        var counts = new Dictionary<(int Member, int First, int Second, int Last), int>();
        for (var draw = 0; draw < 48 * 400; draw++)
        {
            random.FillPartners(columns, 5, extra: 2);
            for (var i = 0; i < 5; i++)
            {
                var key = (i, columns[0][i], columns[1][i], columns[2][i]);
                counts[key] = counts.GetValueOrDefault(key) + 1;
            }
        }

        Assert.Equal(5 * 4 * 3 * 4, counts.Count);
        Assert.All(counts.Values, count => Assert.InRange(count, 310, 490));
        Assert.All(counts.Keys, key => Assert.Distinct([key.Member, key.First, key.Second, key.Last]));
        Assert.All(counts.Keys, key => Assert.True(key is { First: < 5, Second: < 5, Last: < 7 }));
    }

    [Fact]
    public void Ranking_agrees_with_a_stable_sort_and_skips_nothing_of_note()
    {
        var value = Gen.OneOf(
            Gen.Int[-3, 3].Select(whole => (double)whole),
            Gen.Double[-9, 9],
            Gen.Bool.Select(b => b ? double.PositiveInfinity : -0.0));
        var feasible = value.Select(v => new Score(v, 0));
        var any = Gen.Frequency(
            (8, feasible), (2, Gen.Select(value, Gen.Int[1, 2], (v, miss) => new Score(v, miss))), (1, Gen.Const(Score.Failed)));
        Gen.Select(Gen.OneOf(feasible.Array[1, 400], any.Array[1, 400]), Gen.Double[0, 1]).Sample(
            (scores, share) =>
            {
                var order = new int[(int)Math.Round(share * share * scores.Length)];

                Ranking.Best(scores, order);

                Assert.Equal(Enumerable.Range(0, scores.Length).OrderBy(i => scores[i]).Take(order.Length), order);
                Assert.DoesNotContain(
                    scores[..Ranking.SkipOrdinary(scores, 0, scores[^1])], score => score.IsFailed || score < scores[^1]);
            },
            iter: 500);
    }

    private static Repair UnitRepair(RepairMode mode) =>
        new(mode, new Box([0, 0, 0, 0, 0], [1, 1, 1, 1, 1]), new RandomStream(1));

    private static Block Normal(int rows, int columns, long seed)
    {
        var (block, random) = (new Block(rows, columns), new RandomStream(seed));
        for (var i = 0; i < rows; i++)
        {
            random.FillNormal(block.Values(i));
        }

        return block;
    }
}
