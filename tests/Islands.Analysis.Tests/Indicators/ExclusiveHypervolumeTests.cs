using Islands.Analysis.Indicators;
using Islands.Core.Algorithms.Demho;
using Islands.Core.Numerics;

namespace Islands.Analysis.Tests.Indicators;

public sealed class ExclusiveHypervolumeTests
{
    [Fact]
    public void PEH_is_never_below_the_exact_contribution_and_equals_it_for_a_pair()
    {
        var random = new RandomStream(1);
        for (var trial = 0; trial < 200; trial++)
        {
            var (count, objectives) = (2 + random.Next(11), 2 + random.Next(4));
            var block = new Block(count, objectives);
            var points = Enumerable.Range(0, count).Select(i => OnSphere(block, i, random)).ToArray();
            var ranges = points[0].Select((_, m) => points.Max(f => f[m]) - points.Min(f => f[m])).ToArray();
            var reference = ranges.Select((range, m) => points.Max(f => f[m]) + range).ToArray();
            var front = new ObjectiveColumns(objectives, count);
            front.Load(block, [.. Enumerable.Range(0, count)]);
            var worth = new double[count];
            Indicator.Of(IndicatorKind.Peh, front, count).Measure(worth);

            var whole = Hypervolume.Exact(points, reference);
            for (var i = 0; i < count; i++)
            {
                var exact = whole - Hypervolume.Exact(points.Where(point => point != points[i]), reference);
                var peh = ranges.Aggregate(worth[i], (volume, range) => volume * range);
                Assert.InRange(peh, exact - 1e-12, count == 2 ? exact + 1e-12 : whole);
            }
        }
    }

    private static double[] OnSphere(Block block, int row, RandomStream random)
    {
        random.FillUniform(block.Values(row));
        Rows.Scale(block[row], 1 / Math.Sqrt(Rows.Dot(block[row], block[row])));
        return block.Values(row).ToArray();
    }
}
