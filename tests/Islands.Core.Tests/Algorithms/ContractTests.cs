using Islands.Core.Algorithms;
using Islands.Core.Algorithms.Fronts;
using Islands.Core.Algorithms.Rbf;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.State;

namespace Islands.Core.Tests.Algorithms;

/// <summary>What every algorithm promises. A new one is tested here as soon as it is in the catalogue.</summary>
public sealed class ContractTests
{
    private static readonly Landscape Bowl = Landscape.Of(5, x => Landscape.Bowl(x));

    private static readonly int[] Rooms = [1, 7, 2, 24, 1];

    public static TheoryData<string> Names => [.. Variants.ByName.Keys];

    public static TheoryData<string> Observers => [.. Variants.ByName.Keys.Where(name => Variants.ByName[name].UsesEvaluations)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Proposals_stay_inside_the_bounds_in_every_repair_mode(string name)
    {
        // The optimum is outside, so the search presses against the bounds.
        Variable[] variables = [new("a", -5, 5), new("b", 1e-9, 3e-9), new("c", -1e6, -0.1), new("d", 0.1, 0.7)];
        var landscape = new Landscape(new Problem("corner", variables), x => x[0] - (1e9 * x[1]) - (1e-6 * x[2]) + x[3]);
        foreach (var repair in Enum.GetValues<RepairMode>())
        {
            var rig = Start(Variants.ByName[name] with { Repair = repair }, landscape, Budget(name, 3000));
            while (rig.Spent < Budget(name, 3000))
            {
                var batch = rig.Ask();
                Assert.True(
                    batch.Count > 0 && rig.Space.Box.Contains(batch.Points.Slice(0, batch.Count)), $"{repair}, at {rig.Spent}");
                rig.Tell();
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void An_unbounded_search_leaves_its_box_and_stays_finite(string name)
    {
        var lowest = 0.0;
        var slope = Landscape.Of(3, x => x[0] + x[1] + x[2]).Unbounded() with
        {
            Watch = x =>
            {
                Assert.True(double.IsFinite(x[0]) && double.IsFinite(x[1]) && double.IsFinite(x[2]));
                lowest = Math.Min(lowest, Math.Min(x[0], Math.Min(x[1], x[2])));
            },
        };

        Start(Variants.ByName[name], slope, Budget(name, 30_000)).RunTo(Budget(name, 30_000));

        Assert.True(lowest < -5);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Failed_and_infinite_values_neither_lead_nor_derail_the_search(string name)
    {
        var options = Variants.ByName[name];
        var landscape = Landscape.Of(
            3, x => x[0] < -1 ? double.NaN : x[1] < -3 ? double.PositiveInfinity : x[2] > 4 ? 1e308 : Landscape.Bowl(x));
        var budget = Budget(name, 20_000);
        var rig = Start(options, landscape with { Watch = x => Assert.False(double.IsNaN(x[0] + x[1] + x[2])) }, budget)
            .RunTo(budget);
        var emigrants = new Search.Population(rig.Space);
        rig.Algorithm.Offer(emigrants);

        Assert.InRange(rig.Best.Value, 0, 0.01);
        Assert.NotEmpty(emigrants.Scores.ToArray());
        Assert.DoesNotContain(emigrants.Scores.ToArray(), score => score.IsFailed);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_search_goes_on_where_every_value_fails_or_is_the_same(string name)
    {
        foreach (var value in new[] { double.NaN, double.PositiveInfinity, 7 })
        {
            var rig = Start(Variants.ByName[name], Landscape.Of(3, _ => value), Budget(name, 2000));
            while (rig.Spent < Budget(name, 2000))
            {
                var batch = rig.Ask();
                Assert.True(
                    batch.Count > 0 && rig.Space.Box.Contains(batch.Points.Slice(0, batch.Count)), $"{value}, at {rig.Spent}");
                rig.Tell();
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_budget_is_met_exactly_even_below_one_population(string name)
    {
        foreach (var budget in new[] { 1, 3, 101, 1237 })
        {
            var calls = 0;
            var options = Variants.ByName[name];

            var outcome = (Bowl.Suiting(options) with { Watch = _ => calls++ }).Solve(options, budget);

            Assert.Equal((budget, budget), (calls, outcome.Evaluations));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_same_seed_gives_the_same_run_and_another_seed_another(string name)
    {
        var options = Variants.ByName[name] with { Restart = true };
        string Digest(long seed) => Bowl.Suiting(options).Solve(options, Budget(name, 3000), seed).Digest;

        Assert.Equal(Digest(5), Digest(5));
        Assert.NotEqual(Digest(5), Digest(6));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Saving_and_restoring_at_every_step_changes_nothing(string name)
    {
        var budget = Budget(name, 4000);
        var options = Variants.ByName[name];
        var (quiet, disturbed) = (Start(options, Bowl, budget), Start(options, Bowl, budget));
        for (var step = 0; quiet.Spent < budget; step++)
        {
            Do(rig => rig.Ask());
            Do(rig => rig.Tell());
            if (step % 7 == 3 && !quiet.Algorithm.IsMidGeneration)
            {
                Do(rig => rig.Algorithm.Admit(rig.PointAt(1 + (1.0 / step)), 0));
                Do(rig => rig.Algorithm.AdmitToArchive(rig.PointAt(1.5), 0));
            }

            Assert.Equal(quiet.Algorithm.HasConverged, disturbed.Algorithm.HasConverged);
        }

        Assert.Equal(StateCodec.Save(quiet.Persist), StateCodec.Save(disturbed.Persist));

        void Do(Action<Rig> action)
        {
            action(quiet);
            action(disturbed);
            var saved = StateCodec.Save(disturbed.Persist);
            disturbed = new Rig(options, Bowl.Suiting(options), budget, seed: 99);
            StateCodec.Restore(saved, disturbed.Persist);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_good_migrant_improves_the_points_that_the_algorithm_makes_itself(string name)
    {
        // The migrant is on the wall of a narrow well, far from the bowl's bottom, that a search hardly finds alone.
        var landscape = Landscape.Of(
            8, x => Landscape.Bowl(x, -3) is < 4 and var depth
                ? depth - 100
                : Landscape.Bowl(x[..4], 3) + Landscape.Bowl(x[4..], 0));
        var budget = Budget(name, 40_000);
        int Wins(bool admit) => Enumerable.Range(1, 9).Count(seed =>
        {
            var rig = new Rig(Variants.ByName[name], landscape.Suiting(Variants.ByName[name]), budget, seed).RunTo(1);
            var migrant = rig.PointAt(-2.5);
            Assert.True(!admit || rig.Algorithm.Admit(migrant, 0));
            while (rig.Spent < budget && rig.Best >= migrant.Scores[0])
            {
                rig.RunTo(0);
            }

            return rig.Best < migrant.Scores[0];
        });

        var (helped, alone) = (Wins(admit: true), Wins(admit: false));

        Assert.True(helped >= 5 && helped > alone, $"It beat the migrant in {helped} of 9 runs with it, and in {alone} without.");
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_small_feasible_region_is_found_and_searched(string name)
    {
        // The feasible ball is 0.05% of the box, and its best point is at a distance of 2√3 - 0.5 from the bowl's bottom.
        var landscape = Landscape.Of(3, x => Landscape.Bowl(x)).SubjectTo(x => Landscape.Bowl(x, 3) - 0.25);
        var optimum = Math.Pow((2 * Math.Sqrt(3)) - 0.5, 2);

        var best = Start(Variants.ByName[name], landscape, Budget(name, 20_000)).RunTo(Budget(name, 20_000)).Best;

        Assert.True(best.IsFeasible);
        Assert.InRange(best.Value, optimum - 1e-9, optimum + 0.5);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void One_variable_is_searched_or_refused_with_a_reason(string name)
    {
        var options = Variants.ByName[name];
        var landscape = Landscape.Of(1, x => Landscape.Bowl(x));
        if (landscape.Suiting(options).Problem.CreateSpace() is var space && options.Unsuitability(space) is not null)
        {
            Assert.Contains("variables", options.Unsuitability(landscape.Problem.CreateSpace()) + options.Unsuitability(space));
            return;
        }

        Assert.InRange(Start(options, landscape, Budget(name, 3000)).RunTo(Budget(name, 3000)).Best.Value, 0, 1e-3);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Ten_thousand_variables_fit_in_memory_or_are_refused_with_a_reason(string name)
    {
        var options = Variants.ByName[name];
        var landscape = Landscape.Of(10_000, x => Landscape.Bowl(x)).Suiting(options);
        var space = landscape.Problem.CreateSpace();
        if (options.Unsuitability(space) is not null || options.Check(space).Any())
        {
            Assert.All(options.Check(space), fault => Assert.Contains("10000", fault.Message));
            return;
        }

        var before = GC.GetAllocatedBytesForCurrentThread();
        new Rig(options, landscape).RunTo(1).RunTo(0);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 250_000_000);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Generations_allocate_nothing(string name)
    {
        var rig = Start(Variants.ByName[name], Landscape.Of(12, x => Landscape.Bowl(x)), 1_000_000)
            .RunTo(Budget(name, 20_000));
        var allocating = 0;
        for (var generation = 0; generation < 100; generation++)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            _ = rig.RunTo(0).Algorithm.HasConverged;
            allocating += GC.GetAllocatedBytesForCurrentThread() > before ? 1 : 0;
        }

        // A buffer without a fixed size, such as a box archive, may still grow once. A new scalarized search is a restart.
        Assert.InRange(allocating, 0, Variants.ByName[name] is ScalarizedOptions ? 50 : 1);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_fresh_search_has_not_converged_and_needs_no_warning(string name)
    {
        var rig = Start(Variants.ByName[name], Bowl, 10_000).RunTo(1).RunTo(0);

        Assert.False(rig.Algorithm.HasConverged);
        Assert.Null(Variants.ByName[name].Warning(rig.Space));
    }

    /// <summary>
    /// A restart at once would never complete a generation, so a run that stops by generations would never end.
    /// </summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void A_first_population_on_a_plateau_has_not_converged(string name) =>
        Assert.False(Start(Variants.ByName[name], Landscape.Of(3, _ => 7), 10_000).RunTo(1).Algorithm.HasConverged);

    [Theory]
    [MemberData(nameof(Names))]
    public void With_any_room_the_batches_and_spare_points_are_inside_the_bounds_and_the_search_descends(string name)
    {
        var budget = Budget(name, 10_000);
        var rig = Start(Variants.ByName[name], Landscape.Of(3, x => x[0] < -3 ? double.NaN : Landscape.Bowl(x)), budget);
        for (var round = 0; rig.Spent < budget; round++)
        {
            rig.Algorithm.Room = Rooms[round % Rooms.Length];
            var batch = rig.Ask();
            var spare = rig.AskSpare(3);
            Assert.True(batch.Count > 0 && rig.Space.Box.Contains(batch.Points.Slice(0, batch.Count)), $"At {rig.Spent}");
            Assert.True(spare.Count == 3 && rig.Space.Box.Contains(spare.Points.Slice(0, 3)), $"Spare, at {rig.Spent}");
            rig.Tell();
            rig.TellSpare();
        }

        Assert.InRange(rig.Best.Value, 0, 0.01);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Saving_with_spare_points_out_and_others_evaluations_in_changes_nothing(string name)
    {
        const int Rounds = 25;
        var options = Variants.ByName[name];
        var landscape = Bowl.SubjectTo(x => x[0] + x[1]);
        var (quiet, disturbed) = (Start(options, landscape, 4000), Start(options, landscape, 4000));
        for (var round = 0; round < Rounds; round++)
        {
            Do(rig =>
            {
                rig.Algorithm.Room = Rooms[round % Rooms.Length];
                rig.Ask();
            });
            Do(rig => rig.AskSpare(2));
            Do(rig => rig.Show(rig.PointAt(-1.0 / (1 + round))));
            Do(rig => rig.Tell());
            Do(rig => rig.TellSpare());
        }

        Assert.Equal(StateCodec.Save(quiet.Persist), StateCodec.Save(disturbed.Persist));

        void Do(Action<Rig> action)
        {
            action(quiet);
            action(disturbed);
            var saved = StateCodec.Save(disturbed.Persist);
            disturbed = new Rig(options, landscape.Suiting(options), 4000, seed: 99);
            StateCodec.Restore(saved, disturbed.Persist);
        }
    }

    [Theory]
    [MemberData(nameof(Observers))]
    public void Others_evaluations_may_fail_repeat_or_lack_constraints_and_come_at_any_time(string name)
    {
        var landscape = Landscape.Of(3, x => x[0] < -4 ? double.NaN : x[0] > 4 ? double.PositiveInfinity : Landscape.Bowl(x))
            .SubjectTo(x => x[0] + x[1] + x[2]);
        var budget = Budget(name, 5000);
        var rig = Start(Variants.ByName[name], landscape, budget);
        var withoutConstraints = new Search.Population(rig.Space, keepsOutputs: true);
        var migrant = new Search.Population(rig.Space);
        migrant.Add(rig.PointAt(-0.5), 0);
        withoutConstraints.Add(migrant, 0);
        var used = 0;
        while (rig.Spent < budget)
        {
            used += rig.Show(rig.PointAt(-4.5)) + rig.Show(rig.PointAt(-2));
            rig.Ask();
            used += rig.Show(rig.PointAt(4.5)) + rig.Show(withoutConstraints) + rig.Show(rig.PointAt(-1));
            rig.Tell();
        }

        Assert.True(used > 0 && rig.Best.IsFeasible);
        Assert.InRange(rig.Best.Value, 3 - 1e-9, 3.01);
    }

    [Theory]
    [MemberData(nameof(Observers))]
    public void Observing_without_end_does_not_grow_the_saved_state(string name)
    {
        var rig = Start(Variants.ByName[name], Bowl, 1_000_000).RunTo(1);
        var random = new RandomStream(2);
        var point = rig.PointAt(0);
        int SizeAfter(int points)
        {
            for (var i = 0; i < points; i++)
            {
                rig.Space.Box.Sample(point[0], random);
                point.Scores[0] = new(Landscape.Bowl(point.Points.Values(0)), 0);
                rig.Show(point);
            }

            return StateCodec.Save(rig.Persist).Length;
        }

        Assert.Equal(SizeAfter(20_000), SizeAfter(10_000));
    }

    /// <summary>A model that chooses every point takes long over it, and so must do the same with far fewer.</summary>
    private static int Budget(string name, int usual) => Variants.ByName[name] is RbfOptions ? Math.Max(200, usual / 200) : usual;

    private static Rig Start(IslandOptions options, Landscape landscape, long budget) =>
        new(options, landscape.Suiting(options), budget);
}
