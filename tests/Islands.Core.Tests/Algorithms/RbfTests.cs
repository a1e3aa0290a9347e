using Islands.Core.Algorithms;
using Islands.Core.Algorithms.Rbf;
using Islands.Core.Contracts;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Search;
using Islands.Core.Tests.Planning;

namespace Islands.Core.Tests.Algorithms;

public sealed class RbfTests
{
    private static readonly RbfOptions Rbf = new();
    private static readonly Solver Alone = Solver.Of(Rbf with { Restart = true });

    [Fact]
    public void The_model_predicts_a_quadratic_and_a_constraint_of_any_scale_between_its_points()
    {
        static double Value(ReadOnlySpan<double> x) => Landscape.Bowl(x) + (x[0] * x[1]);
        var rig = new Rig(Rbf with { Population = 40 }, Landscape.Of(3, Value).SubjectTo(x => 1e9 * (x[2] - 2)));
        rig.RunTo(1);
        var geometry = new MixedSpace(rig.Space);
        var archive = new CentredArchive(rig.Space, geometry, 41);
        for (var i = 0; i < 40; i++)
        {
            archive.TryAsCentre(archive.Add(rig.Batch[i], rig.Batch.Scores[i], rig.Batch.ConstraintsOf(i)));
        }

        var model = new RbfModel(rig.Space, geometry, 40, 41);
        model.Fit(archive, 1e-3);
        double[][] points = [.. Enumerable.Range(0, 12).Select(k => new[] { (0.7 * k) - 4, 3 - (0.4 * k), (0.6 * k) - 3 })];

        Assert.Equal(points.OrderBy(x => Value(x)), points.OrderBy(x => model.Predict(x).Score.Value));
        Assert.All(points, x => Assert.Equal(x[2] < 2, model.Predict(x).Score.IsFeasible));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    public void Every_point_of_a_finite_space_is_tried_before_any_is_repeated(int workers)
    {
        Variable[] variables =
            [new("n", -2, 3, true), Variable.OfValues("r", [1, 2, 5, 10]), Variable.OfChoices("q", ["a", "b", "c"])];
        List<double[]> points = [];
        var trial = Trial.Of(variables, x => x[0] == 3 ? double.NaN : Landscape.Bowl(x)).Logging(points);

        trial.Run(72, Alone with { Parallel = new(workers) });

        Assert.Equal(72, points.Select(x => (x[0], x[1], x[2])).Distinct().Count());
        Assert.Equal(100, trial.Run(100, Alone).Evaluations);
    }

    [Fact]
    public void Integers_on_a_log_scale_are_not_repeated()
    {
        var problem = new Problem("p", [new("a", 1, 12, true, true), new("b", 2, 6, true, true)]);
        var map = problem.CreateMap();
        var space = problem.CreateSpace() with { LogIntegers = map.LogIntegers };
        var algorithm = Rbf.Create(SearchContext.For(Rbf, space, new RandomStream(1), new()));
        var batch = new Population(space);
        var seen = new HashSet<(double, double)>();
        while (seen.Count < 60)
        {
            algorithm.Ask(batch, 0);
            for (var i = 0; i < batch.Count; i++)
            {
                var x = map.Decode(batch[i]);
                Assert.True(seen.Add((x[0], x[1])));
                batch.Scores[i] = new(Landscape.Bowl(x, 4), 0);
            }

            algorithm.Tell(batch);
        }
    }

    [Fact]
    public void The_units_of_a_constraint_change_no_point()
    {
        List<double[]> Points(double factor)
        {
            List<double[]> points = [];
            var vessel = Designs.Vessel with
            {
                Function = x => [.. Designs.Vessel.Function(x).Select((output, k) => k == 1 ? factor * output : output)],
            };
            vessel.Logging(points).Run(60, Solver.Of(Rbf));
            return points;
        }

        Assert.Equal(Points(1), Points(1L << 40));
    }

    [Fact]
    public void It_offers_its_room_and_keeps_spare_points_away_from_all_that_are_pending()
    {
        var rig = new Rig(Rbf with { Population = 30 }, Landscape.Of(4, x => Landscape.Bowl(x))).RunTo(1);
        rig.Algorithm.Room = 12;
        var points = new Population(rig.Space);
        points.CopyFrom(rig.Ask());
        Assert.Equal(12, points.Count);
        for (var k = 0; k < 30; k++)
        {
            points.Add(rig.AskSpare(1), 0);
        }

        // That is a fiftieth of the first radius, which is a fifth of the box.
        var gaps = from i in Enumerable.Range(0, points.Count)
                   from k in Enumerable.Range(0, i)
                   select Math.Sqrt(Rows.SquaredDistance(points[i], points[k]));
        Assert.InRange(gaps.Min(), 0.04 * (1 - 1e-6), 1);

        // The mean of uniform points is 37.
        Assert.InRange(Enumerable.Range(12, 30).Average(i => Landscape.Bowl(points.Points.Values(i))), 0, 20);
    }

    [Fact]
    public void Others_evaluations_take_the_place_of_its_own()
    {
        var bowl = Landscape.Of(5, x => Landscape.Bowl(x));
        var (informed, alone) = (new Rig(Rbf, bowl, seed: 2), new Rig(Rbf, bowl, seed: 2));

        Assert.Equal(50, informed.Show(new Rig(Rbf with { Population = 50 }, bowl).RunTo(1).Batch));
        Assert.True(informed.RunTo(12).Best.Value < alone.RunTo(12).Best.Value / 100);
    }

    [Fact]
    public void A_migrant_without_its_constraints_is_evaluated_once_and_becomes_the_centre()
    {
        var rig = new Rig(Rbf, Landscape.Of(3, x => Landscape.Bowl(x)).SubjectTo(x => x[0] - 2)).RunTo(1);
        var migrant = new Population(rig.Space);
        migrant.Add(rig.PointAt(1.01), 0);

        Assert.True(rig.Algorithm.Admit(migrant, 0));
        Assert.Equal(migrant.Scores[0], rig.RunTo(0).Members.Scores[0]);
        Assert.False(rig.Algorithm.Admit(migrant, 0));
    }

    [Fact]
    public void A_small_island_of_working_points_is_searched_from_one_start()
    {
        var trial = Trial.InCube(4, x => Landscape.Bowl(x, 1.5) < 2 ? Landscape.Bowl(x) : double.NaN)
            .With(problem => problem with { Start = [[2, 2, 2, 2]] });

        Assert.InRange(trial.Run(200, Solver.Of(Rbf)).Best.Value, 0, 0.01);
    }
}
