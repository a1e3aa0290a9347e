namespace Islands.Tests;

/// <summary>Other people's data, which the repository does not hold. docs/testing.md gives its sources and layout.</summary>
internal static class OutsideData
{
    private const string Variable = "ISLANDS_TEST_DATA";

    /// <summary>Skips the calling test if no folder is named, and fails it if the named folder lacks the data.</summary>
    public static string PathOf(string relative)
    {
        var folder = Environment.GetEnvironmentVariable(Variable);
        Assert.SkipWhen(string.IsNullOrEmpty(folder), $"{Variable} names no folder that holds {relative}; see docs/testing.md.");
        var path = Path.GetFullPath(Path.Combine(folder, relative), Repository.Root);
        Assert.True(Path.Exists(path), $"{Variable} is set, but {path} does not exist; see docs/testing.md.");
        return path;
    }
}
