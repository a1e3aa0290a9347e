using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Islands.Problems.Programs;

/// <summary>
/// A program that leads its own process group, out of reach of the terminal's Ctrl-C, behind non-blocking pipes.
/// </summary>
internal sealed class LinuxProcess : ChildProcess
{
    private readonly byte[] _buffer = GC.AllocateUninitializedArray<byte>(1 << 16);
    private readonly Action _whenGone;
    private int _input = Libc.NoDescriptor;
    private int _output = Libc.NoDescriptor;
    private int _errors = Libc.NoDescriptor;
    private int _status = Libc.NoDescriptor;
    private (int Status, long Time)? _exit;
    private TimeSpan _pause = TimeSpan.FromMicroseconds(20);
    private bool _isGone;

    /// <param name="launch">What to start.</param>
    /// <param name="whenGone">Called once, when the group has been killed.</param>
    public LinuxProcess(Launch launch, Action whenGone)
    {
        _whenGone = whenGone;
        int input = Libc.NoDescriptor, output = Libc.NoDescriptor, errors = Libc.NoDescriptor, status = Libc.NoDescriptor;
        try
        {
            (input, _input) = Libc.Pipe();
            (_output, output) = Libc.Pipe();
            (_errors, errors) = Libc.Pipe();
            Array.ForEach([_input, _output, _errors], Libc.MakeNonBlocking);
            if (StatusRelay.IsNeeded)
            {
                (_status, status) = Libc.Pipe();
                Libc.MakeNonBlocking(_status);
                Id = Libc.Spawn(StatusRelay.Around(launch), input, output, errors, status);
            }
            else
            {
                Id = Libc.Spawn(launch, input, output, errors);
            }
        }
        catch (Win32Exception)
        {
            ClosePipes();
            throw;
        }
        finally
        {
            Libc.Close(ref input);
            Libc.Close(ref output);
            Libc.Close(ref errors);
            Libc.Close(ref status);
        }
    }

    public int Id { get; }

    public override int UnreadInput => Libc.BytesInPipe(_input);

    public override int Exchange(ReadOnlySpan<byte> input, TimeSpan wait)
    {
        if (ExitStatus is not null)
        {
            return 0;
        }

        var written = Write(input);
        if (_output == Libc.NoDescriptor && wait > _pause)
        {
            // The exit usually follows the end of the output within microseconds, and no pipe will announce it.
            wait = _pause;
            _pause *= 2;
        }

        Span<Libc.PollRequest> pipes =
        [
            new(_output, Libc.Readable),
            new(_errors, Libc.Readable),
            new(written < input.Length ? _input : Libc.NoDescriptor, Libc.Writable),
        ];
        Libc.Poll(pipes, wait);
        var printed = pipes[0].Happened == 0 ? [] : Read(ref _output);
        var isQuiet = printed.IsEmpty;
        Output.Append(printed);
        Errors.Append(pipes[1].Happened == 0 ? [] : Read(ref _errors));
        if (isQuiet)
        {
            NoticeExit();
        }

        return written;
    }

    public override void CloseInput() => Libc.Close(ref _input);

    public override void Dispose()
    {
        if (_exit is null && !_isGone)
        {
            KillWithDescendants(Id);
        }

        KillGroup();
        ClosePipes();
    }

    private int Write(ReadOnlySpan<byte> input)
    {
        var count = input.IsEmpty || _input == Libc.NoDescriptor ? 0 : Libc.Write(_input, input, input.Length);
        if (count < 0 && Marshal.GetLastPInvokeError() is not (Libc.WouldBlock or Libc.Interrupted))
        {
            CloseInput();
        }

        return (int)Math.Max(0, count);
    }

    private ReadOnlySpan<byte> Read(ref int pipe)
    {
        var count = Libc.Read(pipe, _buffer, _buffer.Length);
        if (count == 0)
        {
            Libc.Close(ref pipe);
        }

        return _buffer.AsSpan(0, (int)Math.Max(0, count));
    }

    private void NoticeExit()
    {
        if (_exit is null && StatusIfEnded() is { } status)
        {
            _exit = (status, Stopwatch.GetTimestamp());
        }

        if (_exit is { } exit && (_output == Libc.NoDescriptor || Stopwatch.GetElapsedTime(exit.Time) > Linger))
        {
            KillGroup();
            Output.Append(Read(ref _output));
            Errors.Append(Read(ref _errors));
            ExitStatus = exit.Status;
        }
    }

    private int? StatusIfEnded()
    {
        var waited = Libc.WaitPid(Id, out var status, Libc.NoHang);
        if (waited == 0)
        {
            return null;
        }

        if (_status != Libc.NoDescriptor && StatusRelay.Parse(Read(ref _status)) is { } relayed)
        {
            return relayed;
        }

        if (waited < 0)
        {
            StatusRelay.NoteLostStatus();
            return UnknownStatus;
        }

        var signal = status & 0x7F;
        return signal != 0 ? -signal : (status >> 8) & 0xFF;
    }

    /// <summary>Reaches children that have left the group, as those under <c>timeout</c> or <c>mpirun</c> do.</summary>
    private static void KillWithDescendants(int id)
    {
        var children = new List<int>();
        try
        {
            // Process.Kill(entireProcessTree) reads all of /proc for each process, which is slow on a large machine.
            foreach (var thread in Directory.EnumerateDirectories($"/proc/{id}/task"))
            {
                var listed = File.ReadAllText($"{thread}/children").Split(' ', StringSplitOptions.RemoveEmptyEntries);
                children.AddRange(listed.Select(int.Parse));
            }
        }
        catch (Exception gone) when (gone is IOException or UnauthorizedAccessException)
        {
            // It ended meanwhile, or belongs to another user. The group is killed next in any case.
        }

        _ = Libc.Kill(id, Libc.KillSignal);
        children.ForEach(KillWithDescendants);
    }

    private void KillGroup()
    {
        if (_isGone)
        {
            return;
        }

        _isGone = true;
        if (Libc.Kill(-Id, Libc.KillSignal) == 0 && _exit is null)
        {
            Libc.Reap(Id);
        }

        _whenGone();
    }

    private void ClosePipes()
    {
        CloseInput();
        Libc.Close(ref _output);
        Libc.Close(ref _errors);
        Libc.Close(ref _status);
    }
}
