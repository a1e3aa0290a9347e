using System.Globalization;

namespace Islands.Problems.Programs;

/// <summary>
/// Gets a program's exit status where <c>waitpid</c> cannot. With SIGCHLD ignored the kernel discards every child's status, and
/// as PID 1 the .NET runtime takes them all. A shell then stands between, and writes the status to descriptor 3.
/// </summary>
internal static class StatusRelay
{
    private const int ChildSignal = 17;
    private const int LastSignal = 64;

    private const string Script = """
        "$@" 3>&-; echo $? >&3
        """;

    private static volatile bool _areStatusesLost = Environment.ProcessId == 1 || IgnoresChildSignal();

    public static bool IsNeeded => _areStatusesLost && File.Exists(LinuxLauncher.Shell);

    /// <summary>For any other cause, such as a host program that waits for all children.</summary>
    public static void NoteLostStatus() => _areStatusesLost = true;

    public static Launch Around(Launch launch) =>
        launch with { Words = [LinuxLauncher.Shell, "-c", Script, "islands", .. launch.Words] };

    /// <summary>The status that the shell wrote, with a signal's number negated. Null if it wrote none.</summary>
    public static int? Parse(ReadOnlySpan<byte> line)
    {
        if (!int.TryParse(line, CultureInfo.InvariantCulture, out var status))
        {
            return null;
        }

        return status is > 128 and <= 128 + LastSignal ? 128 - status : status;
    }

    private static bool IgnoresChildSignal()
    {
        const string Status = "/proc/self/status", Key = "SigIgn:";
        var line = File.Exists(Status)
            ? File.ReadLines(Status).FirstOrDefault(line => line.StartsWith(Key, StringComparison.Ordinal))
            : null;
        return line is not null
            && ulong.TryParse(line.AsSpan(Key.Length), NumberStyles.HexNumber, CultureInfo.InvariantCulture, out var ignored)
            && (ignored & (1UL << (ChildSignal - 1))) != 0;
    }
}
