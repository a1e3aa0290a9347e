namespace Islands.Runtime.Tests.StoredData;

/// <summary>The bytes of the first release's <see cref="AskTellOptimizer.Save"/>, after a Tell and after an Ask.</summary>
public sealed class SavedSearchTests
{
    private static readonly Dictionary<string, SavedSearch> Searches =
        Fixture.Read<Dictionary<string, SavedSearch>>("ask-tell.json.gz");

    public static TheoryData<string> Names => [.. Searches.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_saved_search_goes_on_as_it_would_have(string name)
    {
        var expected = Searches[name];

        var search = AskTellOptimizer.Restore(expected.Saved, FixtureCode.Algorithms);

        AssertState(expected.Opened, search.GetResult());
        Assert.Equal(expected.Next, search.Ask());

        // Saved again in today's format, it must still be the same search.
        search = AskTellOptimizer.Restore(search.Save(), FixtureCode.Algorithms);
        while (!search.IsFinished)
        {
            search.Tell(search.Ask().Select(x => FixtureCode.Model(x, expected.Objectives, expected.Constraints)));
        }

        AssertState(expected.Resumed, search.GetResult());
    }

    private static void AssertState(ExpectedState expected, OptimizationResult result)
    {
        var best = result.HasBest ? result.Best : null;
        Assert.Equal(expected.Evaluations, result.Evaluations);
        expected.AssertBest(best?.Value, best?.X);
        Assert.Equal((expected.Front, expected.Digest), (result.Front.Count, result.Digest));
    }

    private sealed record SavedSearch(
        int Objectives, int Constraints, byte[] Saved, ExpectedState Opened, double[][] Next, ExpectedState Resumed);
}
