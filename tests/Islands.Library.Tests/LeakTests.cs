using System.Diagnostics;
using System.Runtime.CompilerServices;
using static Islands.Library.Tests.Calls;

namespace Islands.Library.Tests;

[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(LeakTests))]
public sealed class LeakTests
{
    [Fact]
    public async Task Many_runs_leave_no_threads_and_no_objects_behind()
    {
        const int Runs = 100;
        RunOnce();
        var before = Threads();

        WeakReference[] captured = [.. Enumerable.Range(0, Runs).Select(_ => RunOnce())];

        await Wait.Until(
            () =>
            {
                GC.Collect();
                GC.WaitForPendingFinalizers();
                return !captured.Any(state => state.IsAlive) && Threads() < before + (Runs / 10);
            },
            "the runs' threads have ended and their objectives are collected");
    }

    /// <summary>The pool's threads are the runtime's to keep.</summary>
    private static int Threads()
    {
        using var process = Process.GetCurrentProcess();
        return process.Threads.Count - ThreadPool.ThreadCount;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference RunOnce()
    {
        double[] state = [1];
        Assert.True(Minimize(x => x[0] * state[0], Small with { Evaluations = 200 }).IsFinished);
        return new(state);
    }
}
