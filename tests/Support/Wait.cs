using System.Diagnostics;

namespace Islands.Tests;

internal static class Wait
{
    /// <summary>
    /// Generous, since a busy machine can take many seconds to start a process. It only bounds a test that has failed.
    /// </summary>
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(4);

    public static Task Until(Func<bool> condition, string what) => Until(() => Task.FromResult(condition()), what);

    public static async Task Until(Func<Task<bool>> condition, string what)
    {
        var clock = Stopwatch.StartNew();
        while (!await condition())
        {
            Assert.True(clock.Elapsed < Limit, $"Gave up waiting until {what}.");
            await Task.Delay(25, TestContext.Current.CancellationToken);
        }
    }
}
