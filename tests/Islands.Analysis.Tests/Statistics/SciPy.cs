using System.Diagnostics;
using System.Text.Json;

namespace Islands.Analysis.Tests.Statistics;

/// <summary>Debian's SciPy as an oracle. The calling test is skipped where it is absent.</summary>
internal static class SciPy
{
    private const string Python = "/usr/bin/python3";
    private const int NotInstalled = 77;

    /// <summary>For each case <c>c</c>, the list of numbers that a Python expression gives.</summary>
    public static double[][] Map<T>(string expression, IEnumerable<T> cases)
    {
        ProcessGuardAttribute.RequireMark();
        Assert.SkipUnless(File.Exists(Python), $"{Python} is not installed.");
        var script = $"""
            import json, sys
            cases = json.load(sys.stdin)
            try:
                import numpy as np
                from scipy import stats
            except ImportError:
                sys.exit({NotInstalled})
            print(json.dumps([[float(v) for v in {expression}] for c in cases]))
            """;
        var start = new ProcessStartInfo(Python, ["-c", script]) { RedirectStandardInput = true, RedirectStandardOutput = true };
        using var python = Process.Start(start)!;
        python.StandardInput.Write(JsonSerializer.Serialize(cases));
        python.StandardInput.Close();
        var output = python.StandardOutput.ReadToEnd();
        python.WaitForExit();
        Assert.SkipWhen(python.ExitCode == NotInstalled, "python3-scipy is not installed.");
        Assert.Equal(0, python.ExitCode);
        return JsonSerializer.Deserialize<double[][]>(output);
    }
}
