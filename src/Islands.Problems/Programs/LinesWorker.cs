using System.Buffers;
using System.Diagnostics;
using Islands.Core.Numerics;
using Islands.Core.Objectives;

namespace Islands.Problems.Programs;

/// <summary>
/// The <c>lines</c> protocol. Points are written ahead of the answers, so that neither side waits for the other. Answers come in
/// order, so whatever ends the program belongs to the first point without one; the points behind it go to a new program.
/// </summary>
internal sealed class LinesWorker(ProgramObjective objective, WorkerSite site, Launch launch) : ProgramWorker(objective, site)
{
    private const int PortionBytes = 1 << 14;

    private const string FlushAdvice =
        "It must end each answer with a line feed and flush its output: fflush(stdout) in C, std::endl in C++, "
            + "flush(6) in Fortran.";

    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(1);

    private readonly bool[] _isInteger = [.. objective.Variables.Select(variable => variable.IsInteger)];
    private readonly ArrayBufferWriter<byte> _portion = new();
    private ChildProcess? _program;
    private TimeSpan _startUpAllowance = objective.StartUpAllowance;
    private int _portionSent;
    private long _bytesSent;
    private long _answers;

    public override void Evaluate(
        Block points, int first, Span<double> outputs, Span<string?> failures, CancellationToken cancellation)
    {
        try
        {
            for (var done = 0; done < failures.Length;)
            {
                cancellation.ThrowIfCancellationRequested();
                done += Converse(points, first + done, outputs[(done * Outputs)..], failures[done..], cancellation);
            }
        }
        catch
        {
            Kill();
            throw;
        }
    }

    /// <summary>Closes the program's input and gives it a moment to finish by itself, as it may have files to close.</summary>
    public override void Dispose()
    {
        _program?.CloseInput();
        var since = Stopwatch.GetTimestamp();
        while (_program is { ExitStatus: null } && Stopwatch.GetElapsedTime(since) < Farewell)
        {
            _program.Exchange([], Glance);
            while (_program.Output.TryTake(isFinal: false, out _))
            {
            }
        }

        Kill();
        base.Dispose();
    }

    /// <summary>Evaluates points for as long as one program lasts, and returns how many are settled.</summary>
    private int Converse(Block points, int first, Span<double> outputs, Span<string?> failures, CancellationToken cancellation)
    {
        var program = IdleProgram();
        var (sent, done, since) = (0, 0, Stopwatch.GetTimestamp());
        var isStarting = _answers == 0;
        while (true)
        {
            // A new program gets one point, since it may well fail on that.
            sent += Refill(points, first + sent, (_answers == 0 ? 1 : failures.Length) - sent);
            Send(program);
            for (; done < sent && program.Output.TryTake(program.ExitStatus is not null, out var line); done++)
            {
                if (!TryReadAnswer(line, program, outputs.Slice(done * Outputs, Outputs), out failures[done]))
                {
                    // There is no telling which point its next line would answer.
                    Kill();
                    return done + 1;
                }

                (_answers, since, isStarting, Objective.HasAnswered) = (_answers + 1, Stopwatch.GetTimestamp(), false, true);
            }

            if (done == sent)
            {
                RefuseStrayOutput(program);
            }

            // A program that ends in good order after its work, with no error, has not failed the point that comes next.
            if (done == failures.Length || (program.ExitStatus == 0 && _answers > 0))
            {
                return done;
            }

            cancellation.ThrowIfCancellationRequested();
            var waited = Stopwatch.GetElapsedTime(since);
            if (isStarting && HasStarted(program, waited))
            {
                (isStarting, since, waited) = (false, Stopwatch.GetTimestamp(), TimeSpan.Zero);
            }

            if (FindFailure(program, isStarting ? TimeSpan.Zero : waited, cancellation) is { } reason)
            {
                failures[done] = Fail(program, outputs.Slice(done * Outputs, Outputs), reason);
                Kill();
                return done + 1;
            }
        }
    }

    /// <summary>The running program, or a new one if it has ended since its last answer, which is no point's fault.</summary>
    private ChildProcess IdleProgram()
    {
        if (_program is not null)
        {
            _program.Exchange([], TimeSpan.Zero);
            RefuseStrayOutput(_program);
        }

        if (_program is not { ExitStatus: null })
        {
            Kill();
            _program = Start(launch);
        }

        return _program;
    }

    /// <summary>Once the last portion is sent, writes points into the next, and returns how many.</summary>
    private int Refill(Block points, int first, int most)
    {
        var count = 0;
        if (_portionSent == _portion.WrittenCount)
        {
            _portion.ResetWrittenCount();
            for (_portionSent = 0; count < most && _portion.WrittenCount < PortionBytes; count++)
            {
                NumberLine.Write(points.Values(first + count), _isInteger, _portion);
            }
        }

        return count;
    }

    private void Send(ChildProcess program)
    {
        var written = program.Exchange(_portion.WrittenSpan[_portionSent..], Glance);
        (_portionSent, _bytesSent) = (_portionSent + written, _bytesSent + written);
    }

    /// <summary>An extra line would pass for the next point's answer, and shift every value after it.</summary>
    private static void RefuseStrayOutput(ChildProcess program)
    {
        if (program.Output.TryTake(isFinal: false, out var line))
        {
            throw new ObjectiveException(program.Errors.After(
                $"The program printed {Quote(line)} after it had answered every point. It must print exactly one line for each; "
                + "anything else belongs on standard error."))
            {
                SpoilsValues = true,
            };
        }
    }

    /// <summary>Whether a new program has begun to read. One that uses up the allowance is not given it again.</summary>
    private bool HasStarted(ChildProcess program, TimeSpan waited)
    {
        _startUpAllowance = waited > _startUpAllowance ? TimeSpan.Zero : _startUpAllowance;
        return _startUpAllowance == TimeSpan.Zero || program.UnreadInput < _bytesSent;
    }

    private string? FindFailure(ChildProcess program, TimeSpan waited, CancellationToken cancellation)
    {
        if (program.ExitStatus is { } status)
        {
            var advice = status == 0 && !Objective.HasAnswered
                ? " If it takes the point as arguments, set 'protocol: arguments'."
                : "";
            return $"{Ending(status, cancellation)} without answering.{advice}";
        }

        var isLate = waited > Objective.Options.Timeout;
        if (!Objective.HasAnswered && (isLate || waited > Objective.Patience))
        {
            Objective.WarnOnce(
                Site, "silence", $"The program has not answered its first point yet, which is fine if it is slow. {FlushAdvice}");
        }

        return !isLate ? null : Objective.HasAnswered ? TimedOut : $"{TimedOut} {FlushAdvice}";
    }

    private void Kill()
    {
        _program?.Dispose();
        _portion.ResetWrittenCount();
        (_program, _portionSent, _bytesSent, _answers) = (null, 0, 0, 0);
    }
}
