using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Islands.Cli.Terminal;

/// <summary>Ctrl-C and SIGTERM. The first asks for an orderly end; a second exits at once.</summary>
internal sealed class Interruption : IDisposable
{
    /// <summary>Tools such as <c>timeout</c> signal a process and then its group. That is one request, not two.</summary>
    private static readonly TimeSpan Echo = TimeSpan.FromMilliseconds(100);

    private readonly TaskCompletionSource<int> _first = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly PosixSignalRegistration[] _registrations;
    private long _firstAt;

    public Interruption() => _registrations = [Catch(PosixSignal.SIGINT, 130), Catch(PosixSignal.SIGTERM, 143)];

    public Task Signalled => _first.Task;

    /// <summary>The exit status that tells of the first signal.</summary>
    public int Status => _first.Task.IsCompleted ? _first.Task.Result : 130;

    /// <summary>Waits for a step that has nothing to save, so that the first signal already exits.</summary>
    public async Task<T> OrExitAsync<T>(Task<T> step)
    {
        if (await Task.WhenAny(step, Signalled) != step)
        {
            Environment.Exit(Status);
        }

        return await step;
    }

    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());

    private PosixSignalRegistration Catch(PosixSignal signal, int status) => PosixSignalRegistration.Create(signal, context =>
    {
        context.Cancel = true;
        Interlocked.CompareExchange(ref _firstAt, Stopwatch.GetTimestamp(), 0);
        if (!_first.TrySetResult(status) && (status != Status || Stopwatch.GetElapsedTime(_firstAt) > Echo))
        {
            // The live display hides the cursor, and gets no chance to show it again.
            Console.Error.WriteLine(
                $"{(Console.IsErrorRedirected ? "" : "\e[?25h\n")}Stopped at once. What was saved can be resumed.");
            Environment.Exit(status);
        }
    });
}
