namespace Islands.Problems.Programs;

/// <summary>How to start a program.</summary>
/// <param name="Words">The path of its file, then its arguments.</param>
/// <param name="Folder">Where it starts.</param>
/// <param name="Variables">What is added to its environment.</param>
internal sealed record Launch(IReadOnlyList<string> Words, string Folder, IReadOnlyDictionary<string, string> Variables);

/// <summary>Starts one worker's programs, one at a time.</summary>
internal interface ILauncher : IDisposable
{
    /// <exception cref="System.ComponentModel.Win32Exception">The system refused.</exception>
    ChildProcess Start(Launch launch);
}

/// <summary>
/// A running program, driven by one thread that never blocks on a single pipe. Disposing it kills it and its children.
/// </summary>
internal abstract class ChildProcess : IDisposable
{
    /// <summary>The status of a program whose own was taken by another part of this process.</summary>
    public const int UnknownStatus = int.MaxValue;

    /// <summary>How long the output of a program that has exited may stay open, held by a child such as <c>tee</c>.</summary>
    protected static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(250);

    public LineBuffer Output { get; } = new();

    public LogTail Errors { get; } = new();

    /// <summary>
    /// Set once the program has ended and all that it printed is collected. A signal's number is given negated.
    /// </summary>
    public int? ExitStatus { get; protected set; }

    /// <summary>Bytes that were written to the program and that it has not read; 0 where that cannot be known.</summary>
    public virtual int UnreadInput => 0;

    /// <summary>Writes what fits and collects what has been printed. If neither is possible, waits for up to that long.</summary>
    /// <returns>The number of bytes written.</returns>
    public abstract int Exchange(ReadOnlySpan<byte> input, TimeSpan wait);

    public abstract void CloseInput();

    public abstract void Dispose();
}
