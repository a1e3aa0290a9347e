using System.Text.Json.Nodes;

namespace Islands.Cluster.Tests;

/// <summary>
/// The slow trial, made to last: while it is held, each evaluation takes 0.6 s, so that every value is waited for until it is
/// safe. Once released it ends in a few seconds.
/// </summary>
internal sealed class HeldJob(TempFolder folder)
{
    private static readonly string Job = Trials.Slow.Replace("1500", "600", StringComparison.Ordinal);

    public long Calls => Trials.Calls(folder);

    public string Write()
    {
        var path = Trials.Write(folder, Job);
        folder.Write("hold", "");
        folder.Write("slow.py", $"""
            import os, sys, time
            for line in sys.stdin:
                with open("{folder["calls"]}", "a") as calls:
                    calls.write(".")
                time.sleep(0.6 if os.path.exists("{folder["hold"]}") else 0.002)
                print(sum((float(x) - 1) ** 2 for x in line.split()))
            """);
        return path;
    }

    public Task WaitForCalls(int more)
    {
        var wanted = Calls + more;
        return Wait.Until(() => Calls >= wanted, $"{more} more evaluations are made");
    }

    public void Release() => File.Delete(folder["hold"]);

    public static Task AssertSameAsQuiet(JsonNode result) => Trials.AssertSameAsQuiet(Job, result);
}
