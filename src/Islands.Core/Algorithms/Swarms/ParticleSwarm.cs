using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Swarms;

internal enum Neighborhood
{
    Global,
    Ring,
}

/// <summary>Particle swarm optimisation (Kennedy and Eberhart, 1995), synchronous and with no limit on the velocity.</summary>
/// <param name="context">The island's.</param>
/// <param name="population">The number of particles.</param>
/// <param name="neighborhood">Whose personal bests a particle takes its leader from.</param>
/// <param name="updateAt">The coefficients at a share of the budget.</param>
internal sealed class ParticleSwarm(
    SearchContext context, int population, Neighborhood neighborhood, Func<double, VelocityUpdate> updateAt)
    : Swarm(context, population)
{
    private readonly Block _velocities = new(population, context.Space.Dimension);
    private readonly int[] _leaders = new int[population];

    protected override void Propose(Population batch, double progress)
    {
        if (Iteration == 0)
        {
            DrawVelocities();
        }

        ChooseLeaders();
        updateAt(progress).Propose(Positions.Points, _velocities, Members.Points, _leaders, batch.Points, Random);
    }

    /// <summary>
    /// The velocity is the displacement after repair. Keeping the proposed one does not give the published results.
    /// </summary>
    protected override void OnMoving(Population arrivals) => Rows.Difference(
        _velocities.Slice(0, arrivals.Count),
        arrivals.Points.Slice(0, arrivals.Count),
        Positions.Points.Slice(0, arrivals.Count));

    protected override void PersistSearch(StateCodec state)
    {
        base.PersistSearch(state);
        _velocities.Persist(state, Positions.Count);
    }

    /// <summary>Uniform within half the box's width, each way.</summary>
    private void DrawVelocities()
    {
        var width = Space.Box.Width;
        for (var p = 0; p < Positions.Count; p++)
        {
            var velocity = _velocities.Values(p);
            Random.FillUniform(velocity);
            for (var j = 0; j < velocity.Length; j++)
            {
                velocity[j] = (velocity[j] - 0.5) * width[j];
            }
        }
    }

    private void ChooseLeaders()
    {
        if (neighborhood == Neighborhood.Global)
        {
            Array.Fill(_leaders, Members.IndexOfBest());
            return;
        }

        var scores = Members.Scores;
        for (var p = 0; p < scores.Length; p++)
        {
            var (before, after) = ((p == 0 ? scores.Length : p) - 1, p + 1 == scores.Length ? 0 : p + 1);
            var neighbour = scores[after] < scores[before] ? after : before;
            _leaders[p] = scores[neighbour] < scores[p] ? neighbour : p;
        }
    }
}
