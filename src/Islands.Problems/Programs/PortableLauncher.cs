using System.Diagnostics;

namespace Islands.Problems.Programs;

/// <summary>
/// Starts programs where there is no <see cref="LinuxLauncher"/>. They are killed with their children on a timeout and at the
/// end of a run, but have no watchdog: after a kill -9 they only find their input closed.
/// </summary>
internal sealed class PortableLauncher : ILauncher
{
    public ChildProcess Start(Launch launch)
    {
        var start = new ProcessStartInfo(launch.Words[0], launch.Words.Skip(1))
        {
            WorkingDirectory = launch.Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        if (OperatingSystem.IsWindows())
        {
            start.CreateNewProcessGroup = true;
        }

        foreach (var (name, value) in launch.Variables)
        {
            start.Environment[name] = value;
        }

        return new Child(Process.Start(start)!);
    }

    public void Dispose()
    {
    }

    /// <summary>Keeps one asynchronous operation going on each pipe.</summary>
    private sealed class Child : ChildProcess
    {
        private readonly Process _process;
        private readonly Pipe _output;
        private readonly Pipe _errors;
        private readonly Task _end;
        private Task _writing = Task.CompletedTask;

        public Child(Process process)
        {
            (_process, _output, _errors) =
                (process, new Pipe(process.StandardOutput.BaseStream), new Pipe(process.StandardError.BaseStream));
            _end = Task.Run(async () =>
            {
                await process.WaitForExitAsync();
                await Task.Delay(Linger);
            });
        }

        public override int Exchange(ReadOnlySpan<byte> input, TimeSpan wait)
        {
            var written = _writing.IsCompletedSuccessfully ? input.Length : 0;
            if (written > 0)
            {
                _writing = WriteAsync(input.ToArray());
            }

            Task?[] events =
                [_output.Reading, _errors.Reading, _end, written < input.Length && !_writing.IsFaulted ? _writing : null];
            if (_output.Reading is null && _errors.Reading is null)
            {
                _process.WaitForExit(wait);
            }
            else
            {
                Task.WaitAny([.. events.OfType<Task>()], wait);
            }

            var printed = _output.Take();
            Output.Append(printed);
            Errors.Append(_errors.Take());
            if (_process.HasExited && printed.Length == 0
                && (_end.IsCompleted || (_output.Reading is null && _errors.Reading is null)))
            {
                ExitStatus = _process.ExitCode;
            }

            return written;
        }

        public override void CloseInput() => _process.StandardInput.BaseStream.Dispose();

        public override void Dispose()
        {
            try
            {
                _process.Kill(entireProcessTree: true);
            }
            catch (Exception fault) when (fault is AggregateException or ArgumentException or InvalidOperationException)
            {
                // The search for its children looks at every process, and fails on one that ends meanwhile or is not ours.
                _process.Kill();
            }

            _process.WaitForExit();
            _process.Dispose();
        }

        private async Task WriteAsync(byte[] bytes)
        {
            await _process.StandardInput.BaseStream.WriteAsync(bytes).ConfigureAwait(false);
            await _process.StandardInput.BaseStream.FlushAsync().ConfigureAwait(false);
        }
    }

    private sealed class Pipe
    {
        private readonly Stream _stream;
        private readonly byte[] _buffer = new byte[1 << 16];

        public Pipe(Stream stream) => (_stream, Reading) = (stream, stream.ReadAsync(_buffer, 0, _buffer.Length));

        /// <summary>The read that is under way, or null after the end.</summary>
        public Task<int>? Reading { get; private set; }

        public byte[] Take()
        {
            if (Reading is not { IsCompleted: true })
            {
                return [];
            }

            var bytes = _buffer[..(Reading.IsCompletedSuccessfully ? Reading.Result : 0)];
            Reading = bytes.Length == 0 ? null : _stream.ReadAsync(_buffer, 0, _buffer.Length);
            return bytes;
        }
    }
}
