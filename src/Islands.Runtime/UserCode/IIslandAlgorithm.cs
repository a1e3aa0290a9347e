namespace Islands;

/// <summary>
/// A search method that runs as an island. It minimises over continuous coordinates: integers, log scales, pinned variables and
/// the sign are mapped for it. The island owns the budget, the bounds and failures, and sends the best points that the method
/// was told to its neighbours. One thread uses an instance at a time, and an exception from it ends the run.
/// </summary>
public interface IIslandAlgorithm
{
    /// <summary>The next generation: at least one point. Points outside the bounds are repaired.</summary>
    IReadOnlyList<double[]> Ask();

    /// <summary>Takes the whole generation back, in the same order, as repaired and with its scores.</summary>
    void Tell(IReadOnlyList<ScoredPoint> points);

    /// <summary>
    /// Takes in another island's point or a start point, and says whether it was of use. It is called only between a
    /// <see cref="Tell"/> and the next <see cref="Ask"/>.
    /// </summary>
    bool Admit(ScoredPoint migrant);

    /// <summary>
    /// Writes all state but that of <see cref="IslandContext.Random"/>. It may be called at any moment between other calls.
    /// </summary>
    void Save(BinaryWriter writer);

    /// <summary>Reads what <see cref="Save"/> wrote, into a new instance.</summary>
    void Restore(BinaryReader reader);
}
