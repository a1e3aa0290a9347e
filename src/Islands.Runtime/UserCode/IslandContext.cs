using Islands.Core.Algorithms;
using Islands.Runtime.UserCode;

namespace Islands;

/// <summary>What an island gives an algorithm of your own.</summary>
public sealed class IslandContext
{
    private readonly SearchContext _context;

    internal IslandContext(SearchContext context, int population) =>
        (_context, Population, Random) = (context, population, new IslandRandom(context.Random));

    /// <summary>The number of coordinates, which leaves out pinned variables.</summary>
    public int Dimension => _context.Space.Dimension;

    /// <summary>The least value of each coordinate.</summary>
    public ReadOnlySpan<double> Lower => _context.Space.Box.Lower[..Dimension];

    /// <summary>The greatest value of each coordinate.</summary>
    public ReadOnlySpan<double> Upper => _context.Space.Box.Upper[..Dimension];

    /// <summary>The island's <c>population</c> key.</summary>
    public int Population { get; }

    /// <summary>
    /// The island's random numbers, which are saved for you. Runs repeat and resume only if these are all that you use.
    /// </summary>
    public Random Random { get; }

    /// <summary>
    /// The spent share of the budget as of the latest <see cref="IIslandAlgorithm.Ask"/>, from 0 to 1, for schedules.
    /// </summary>
    public double Progress { get; internal set; }

    /// <summary>A standard normal number from the same stream as <see cref="Random"/>.</summary>
    public double NextNormal() => _context.Random.NextNormal();
}
