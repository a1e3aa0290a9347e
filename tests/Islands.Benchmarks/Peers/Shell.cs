using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Islands.Benchmarks.Peers;

internal sealed class BenchmarkException(string message) : Exception(message);

internal sealed record Finished(int Status, string Output, string Errors, double CpuSeconds);

/// <summary>Runs one program at a time, and reads from Linux the processor time of all its threads.</summary>
internal static class Shell
{
    private const int Children = -1;

    public static Finished Run(string[] command, params (string Name, string Value)[] environment)
    {
        var finished = Try(command, environment);
        return finished.Status == 0
            ? finished
            : throw new BenchmarkException($"'{string.Join(' ', command)}' failed:\n{finished.Output}{finished.Errors}");
    }

    public static Finished Try(string[] command, params (string Name, string Value)[] environment)
    {
        var start =
            new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        try
        {
            var before = ChildrenCpuSeconds();
            using var process = Process.Start(start);
            var errors = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new(process.ExitCode, output, errors.Result, ChildrenCpuSeconds() - before);
        }
        catch (Win32Exception error)
        {
            return new(-1, "", error.Message, 0);
        }
    }

    private static double ChildrenCpuSeconds()
    {
        // struct rusage is 18 words, and begins with the user and system times in seconds and microseconds.
        var usage = new long[18];
        return getrusage(Children, usage) == 0
            ? usage[0] + usage[2] + ((usage[1] + usage[3]) / 1e6)
            : throw new BenchmarkException("The processor time of child processes cannot be read.");
    }

    [DllImport("libc")]
    private static extern int getrusage(int who, [Out] long[] usage);
}
