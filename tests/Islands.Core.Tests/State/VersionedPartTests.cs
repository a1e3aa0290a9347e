using Islands.Core.Algorithms;
using Islands.Core.Contracts;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Search;
using Islands.Core.State;
using Islands.Core.Tests.Evolution;

namespace Islands.Core.Tests.State;

public sealed class VersionedPartTests
{
    [Fact]
    public void A_new_field_keeps_its_default_when_an_older_part_is_read()
    {
        var (old, added, after) = (0, 9, 0);
        var saved = StateCodec.Save(state =>
        {
            state.Part(1, part => part.Synced(5));
            state.Synced(7);
        });

        StateCodec.Restore(saved, state =>
        {
            state.Part(2, part =>
            {
                part.Sync(ref old);
                if (part.Version >= 2)
                {
                    part.Sync(ref added);
                }
            });
            state.Sync(ref after);
        });

        Assert.Equal((5, 9, 7), (old, added, after));
    }

    [Fact]
    public void Format_1_reads_as_version_1_of_every_part()
    {
        var (version, value) = (0, 0);
        var saved = StateCodec.FromFormat1(BitConverter.GetBytes(5));

        StateCodec.Restore(saved, state => state.Part(3, outer => outer.Part(4, inner =>
        {
            version = inner.Version;
            inner.Sync(ref value);
        })));

        Assert.Equal((1, 5), (version, value));
    }

    [Fact]
    public void A_part_of_a_later_release_is_refused_by_that_name()
    {
        var saved = StateCodec.Save(state => state.Part(2, _ => { }));

        var refusal = Assert.Throws<InvalidDataException>(() => StateCodec.Restore(saved, state => state.Part(1, _ => { })));

        Assert.Contains("later release", refusal.Message);
    }

    [Fact]
    public void An_algorithm_too_old_to_read_starts_again_from_its_members_and_pays_for_nothing_twice()
    {
        var evaluator = new LoggedSphere();
        RunSpec Spec(int version) => new(
            new Problem("sphere", [new("a", -5, 5), new("b", -5, 5)]), Solver.Of(new RandomSearchOptions(version)),
            new StopOptions { Evaluations = 2000 }, seed: 1);
        var old = new SteppedRun(Spec(version: 1), evaluator);
        while (old.Planner.Log.Evaluations < 1900)
        {
            old.Step();
        }

        var best = old.Islands[0].Log.Tally.Best;
        var upgraded = old.RestoredAs(Spec(version: 2));
        var outcome = upgraded.Finish();

        Assert.Contains("starts again from the saved members", upgraded.Islands[0].RestoreWarning);
        Assert.Contains(best, upgraded.Islands[0].Members.Scores.ToArray());
        Assert.True(outcome.Best!.Value <= best.Value);
        Assert.Equal((2000, 2000), (outcome.Evaluations, evaluator.Points.Distinct().Count()));
    }

    private sealed record RandomSearchOptions(int Version) : IslandOptions
    {
        public override int PopulationSize(SearchSpace space) => 7;

        public override Algorithm Create(SearchContext context) => new RandomSearch(context, Version);
    }

    private sealed class RandomSearch(SearchContext context, int version) : Algorithm(context)
    {
        protected override int StateVersion => version;

        protected override int OldestStateVersion => version;

        public override void Ask(Population batch, double progress) => AskUniform(batch, 7);

        public override void Tell(Population batch)
        {
            if (Members.Count == 0)
            {
                Members.CopyFrom(batch);
            }

            Admit(batch, batch.IndexOfBest());
        }

        protected override void PersistSearch(StateCodec state) => state.Sync(new long[version].AsSpan());
    }

    private sealed class LoggedSphere : IEvaluator
    {
        public List<(double, double)> Points { get; } = [];

        public void Evaluate(Block points, int first, int count, Span<double> outputs)
        {
            for (var i = 0; i < count; i++)
            {
                Points.Add((points[first + i][0], points[first + i][1]));
                outputs[i] = Rows.Dot(points[first + i], points[first + i]);
            }
        }
    }
}
