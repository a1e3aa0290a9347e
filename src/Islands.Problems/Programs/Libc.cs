using System.ComponentModel;
using System.Runtime.InteropServices;

namespace Islands.Problems.Programs;

/// <summary>The calls of Linux's C library that <see cref="System.Diagnostics.Process"/> does not offer.</summary>
internal static unsafe partial class Libc
{
    public const int NoDescriptor = -1;
    public const short Readable = 1;
    public const short Writable = 4;
    public const int Interrupted = 4;
    public const int WouldBlock = 11;
    public const int NoHang = 1;
    public const int KillSignal = 9;

    private const string Library = "libc";

    // More than posix_spawnattr_t, posix_spawn_file_actions_t or sigset_t takes in glibc or musl.
    private const int OpaqueLongs = 128;

    /// <summary>A pipe whose ends no other program inherits.</summary>
    public static (int Read, int Write) Pipe()
    {
        const int CloseOnExec = 0x80000;
        var ends = stackalloc int[2];
        return Pipe2(ends, CloseOnExec) == 0 ? (ends[0], ends[1]) : throw new Win32Exception();
    }

    public static void MakeNonBlocking(int descriptor)
    {
        const int SetStatusFlags = 4, NonBlocking = 0x800;
        _ = Fcntl(descriptor, SetStatusFlags, NonBlocking);
    }

    public static int BytesInPipe(int descriptor)
    {
        const uint BytesToRead = 0x541B;
        return Ioctl(descriptor, BytesToRead, out var count) == 0 ? count : 0;
    }

    public static void Close(ref int descriptor)
    {
        if (descriptor != NoDescriptor)
        {
            _ = CloseDescriptor(descriptor);
            descriptor = NoDescriptor;
        }
    }

    public static void Poll(Span<PollRequest> requests, TimeSpan wait)
    {
        var (seconds, ticks) = Math.DivRem(wait.Ticks, TimeSpan.TicksPerSecond);
        var time = stackalloc nint[] { (nint)seconds, (nint)(ticks * 100) };
        _ = PPoll(requests, (nuint)requests.Length, time, null);
    }

    /// <summary>Waits for a child that is about to end, so that it leaves no zombie.</summary>
    public static void Reap(int id)
    {
        while (WaitPid(id, out _, 0) < 0 && Marshal.GetLastPInvokeError() == Interrupted)
        {
        }
    }

    /// <summary>Starts a program as the leader of a new process group, with default signal handling, and gives its id.</summary>
    /// <param name="launch">What to start.</param>
    /// <param name="streams">The descriptors that become its standard input, output and error, and so on.</param>
    public static int Spawn(Launch launch, params ReadOnlySpan<int> streams)
    {
        const short OwnGroup = 2, DefaultSignals = 4, SignalMask = 8;
        var environment = Environment.GetEnvironmentVariables();
        foreach (var (name, value) in launch.Variables)
        {
            environment[name] = value;
        }

        nint[] words = [.. launch.Words.Select(Marshal.StringToCoTaskMemUTF8), 0];
        nint[] variables =
            [.. environment.Keys.Cast<string>().Select(name => Marshal.StringToCoTaskMemUTF8($"{name}={environment[name]}")), 0];
        var actions = stackalloc long[OpaqueLongs];
        var attributes = stackalloc long[OpaqueLongs];
        var signals = stackalloc long[OpaqueLongs];
        try
        {
            Check(InitActions(actions));
            Check(InitAttributes(attributes));
            for (var stream = 0; stream < streams.Length; stream++)
            {
                Check(AddDuplicate(actions, streams[stream], stream));
            }

            Check(AddChangeFolder(actions, launch.Folder));
            Check(SetSignalMask(attributes, signals));
            Check(FillSignals(signals));
            Check(SetDefaultSignals(attributes, signals));
            Check(SetFlags(attributes, OwnGroup | DefaultSignals | SignalMask));
            Check(PosixSpawn(out var id, words[0], actions, attributes, words, variables));
            return id;
        }
        finally
        {
            _ = DestroyActions(actions);
            _ = DestroyAttributes(attributes);
            Array.ForEach([.. words, .. variables], Marshal.FreeCoTaskMem);
        }
    }

    [LibraryImport(Library, EntryPoint = "read", SetLastError = true)]
    public static partial nint Read(int descriptor, Span<byte> buffer, nint count);

    [LibraryImport(Library, EntryPoint = "write", SetLastError = true)]
    public static partial nint Write(int descriptor, ReadOnlySpan<byte> buffer, nint count);

    [LibraryImport(Library, EntryPoint = "waitpid", SetLastError = true)]
    public static partial int WaitPid(int id, out int status, int options);

    /// <summary>Signals a process, or with a negated id its whole group.</summary>
    [LibraryImport(Library, EntryPoint = "kill")]
    public static partial int Kill(int id, int signal);

    private static void Check(int error)
    {
        if (error != 0)
        {
            throw new Win32Exception(error);
        }
    }

    [LibraryImport(Library, EntryPoint = "pipe2", SetLastError = true)]
    private static partial int Pipe2(int* ends, int flags);

    [LibraryImport(Library, EntryPoint = "fcntl")]
    private static partial int Fcntl(int descriptor, int command, nint argument);

    [LibraryImport(Library, EntryPoint = "ioctl")]
    private static partial int Ioctl(int descriptor, nuint request, out int result);

    [LibraryImport(Library, EntryPoint = "close")]
    private static partial int CloseDescriptor(int descriptor);

    [LibraryImport(Library, EntryPoint = "ppoll")]
    private static partial int PPoll(Span<PollRequest> requests, nuint count, nint* time, void* signals);

    [LibraryImport(Library, EntryPoint = "sigfillset")]
    private static partial int FillSignals(void* signals);

    [LibraryImport(Library, EntryPoint = "posix_spawn")]
    private static partial int PosixSpawn(
        out int id, nint path, void* actions, void* attributes, Span<nint> words, Span<nint> variables);

    [LibraryImport(Library, EntryPoint = "posix_spawn_file_actions_init")]
    private static partial int InitActions(void* actions);

    [LibraryImport(Library, EntryPoint = "posix_spawn_file_actions_destroy")]
    private static partial int DestroyActions(void* actions);

    [LibraryImport(Library, EntryPoint = "posix_spawn_file_actions_adddup2")]
    private static partial int AddDuplicate(void* actions, int descriptor, int target);

    [LibraryImport(Library, EntryPoint = "posix_spawn_file_actions_addchdir_np", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int AddChangeFolder(void* actions, string path);

    [LibraryImport(Library, EntryPoint = "posix_spawnattr_init")]
    private static partial int InitAttributes(void* attributes);

    [LibraryImport(Library, EntryPoint = "posix_spawnattr_destroy")]
    private static partial int DestroyAttributes(void* attributes);

    [LibraryImport(Library, EntryPoint = "posix_spawnattr_setflags")]
    private static partial int SetFlags(void* attributes, short flags);

    [LibraryImport(Library, EntryPoint = "posix_spawnattr_setsigmask")]
    private static partial int SetSignalMask(void* attributes, void* signals);

    [LibraryImport(Library, EntryPoint = "posix_spawnattr_setsigdefault")]
    private static partial int SetDefaultSignals(void* attributes, void* signals);

    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct PollRequest(int Descriptor, short Events, short Happened = 0);
}
