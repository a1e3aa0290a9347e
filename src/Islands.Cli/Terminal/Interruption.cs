using System.Runtime.InteropServices;

namespace Islands.Cli.Terminal;

/// <summary>Ctrl-C and SIGTERM. The first asks for an orderly end; a second exits at once.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly TaskCompletionSource<int> _first = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly PosixSignalRegistration[] _registrations;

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
        if (!_first.TrySetResult(status))
        {
            Environment.Exit(status);
        }
    });
}
