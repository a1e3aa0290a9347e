using Islands.Core.Numerics;

namespace Islands.Core.Algorithms.Differential;

internal enum Mutation
{
    Rand1,
    Rand2,
    Best1,
    Best2,
    CurrentToRand1,
    CurrentToBest1,
    CurrentToPbest1,
    RandToPbest1,
}

/// <summary>A mutation and a crossover, written as in rand/1/bin.</summary>
internal readonly record struct Strategy(Mutation Mutation, Crossover Crossover)
{
    public static Strategy CurrentToPbest => new(Mutation.CurrentToPbest1, Crossover.Binomial);

    /// <summary>The random members in a mutant, which differ from each other and from the parent.</summary>
    public int Partners => Mutation switch
    {
        Mutation.Rand2 => 5,
        Mutation.Best2 => 4,
        Mutation.Rand1 or Mutation.CurrentToRand1 or Mutation.RandToPbest1 => 3,
        _ => 2,
    };

    public bool UsesBest => Mutation is Mutation.Best1 or Mutation.Best2 or Mutation.CurrentToBest1;

    public bool UsesPbest => Mutation is Mutation.CurrentToPbest1 or Mutation.RandToPbest1;

    public static Strategy Parse(string name) => new(
        name[..Math.Max(0, name.LastIndexOf('/'))] switch
        {
            "rand/1" => Mutation.Rand1,
            "rand/2" => Mutation.Rand2,
            "best/1" => Mutation.Best1,
            "best/2" => Mutation.Best2,
            "current-to-rand/1" => Mutation.CurrentToRand1,
            "current-to-best/1" => Mutation.CurrentToBest1,
            "current-to-pbest/1" => Mutation.CurrentToPbest1,
            "rand-to-pbest/1" => Mutation.RandToPbest1,
            _ => throw new ArgumentException($"'{name}' is not a strategy.", nameof(name)),
        },
        name.EndsWith("/exp", StringComparison.Ordinal) ? Crossover.Exponential : Crossover.Binomial);

    /// <summary>Gives the parents, their leaders (best or pbest) and their partners <paramref name="r"/> their roles.</summary>
    public Donors Arrange(int[] current, int[] leader, int[][] r) => Mutation switch
    {
        Mutation.Rand1 => new(r[0], null, null, r[1], r[2]),
        Mutation.Rand2 => new(r[0], r[1], r[2], r[3], r[4]),
        Mutation.Best1 => new(leader, null, null, r[0], r[1]),
        Mutation.Best2 => new(leader, r[0], r[1], r[2], r[3]),
        Mutation.CurrentToRand1 => new(current, r[0], current, r[1], r[2]),
        Mutation.RandToPbest1 => new(r[0], leader, r[0], r[1], r[2]),
        _ => new(current, leader, current, r[0], r[1]),
    };
}
