using System.Diagnostics;

namespace Islands.Cluster.Tests;

/// <summary>The system's programs, with which a test builds its surroundings.</summary>
internal static class Commands
{
    public static void Require(string program) => Assert.SkipUnless(
        Environment.IsPrivilegedProcess && Succeeds($"command -v {program}"), $"This test takes root and {program}.");

    public static bool Succeeds(string line) => Run(line).Status == 0;

    /// <summary>The output of a line that must succeed.</summary>
    public static string Do(string line)
    {
        var (status, output) = Run(line);
        Assert.True(status == 0, $"{line}\n{output}");
        return output.Trim();
    }

    /// <summary>Starts a server that stays in the foreground. Killing the returned process ends it.</summary>
    public static Process Serve(string line, string log) => Process.Start("/bin/sh", ["-c", $"exec {line} >>{log} 2>&1"]);

    private static (int Status, string Output) Run(string line)
    {
        var start = new ProcessStartInfo("/bin/sh", ["-c", $"exec 2>&1; PATH=$PATH:/usr/sbin; {line}"]);
        start.RedirectStandardOutput = true;
        using var shell = Process.Start(start)!;
        var output = shell.StandardOutput.ReadToEnd();
        shell.WaitForExit();
        return (shell.ExitCode, output);
    }
}
