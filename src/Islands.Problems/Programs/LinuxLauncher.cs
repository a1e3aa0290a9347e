using System.Text;

namespace Islands.Problems.Programs;

/// <summary>
/// Starts programs in process groups of their own, and keeps a watchdog for them: a shell that is told the present group
/// through a pipe. The pipe closes however this process ends, kill -9 included, and the shell then kills that group.
/// </summary>
internal sealed class LinuxLauncher : ILauncher
{
    public const string Shell = "/bin/sh";

    private const string Watchdog = """
        exec >/dev/null 2>&1; trap '' HUP INT TERM; g=
        while read -r line; do g=$line; done
        [ -z "$g" ] || kill -s KILL -- "-$g"
        """;

    private int _watchdog;
    private int _pipe = Libc.NoDescriptor;

    public ChildProcess Start(Launch launch)
    {
        // A container without a shell goes without a watchdog; its processes end with it anyway.
        if (_watchdog == 0 && File.Exists(Shell))
        {
            StartWatchdog();
        }

        var process = new LinuxProcess(launch, whenGone: () => Watch(""));
        Watch($"{process.Id}");
        return process;
    }

    public void Dispose()
    {
        Libc.Close(ref _pipe);
        if (_watchdog != 0)
        {
            Libc.Reap(_watchdog);
            _watchdog = 0;
        }
    }

    private void StartWatchdog()
    {
        Libc.Close(ref _pipe);
        (var input, _pipe) = Libc.Pipe();
        try
        {
            _watchdog =
                Libc.Spawn(new Launch([Shell, "-c", Watchdog, "islands-watchdog"], "/", new Dictionary<string, string>()), input);
        }
        finally
        {
            Libc.Close(ref input);
        }
    }

    private void Watch(string group)
    {
        var line = Encoding.ASCII.GetBytes(group + "\n");
        _ = Libc.Write(_pipe, line, line.Length);
    }
}
