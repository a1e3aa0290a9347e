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

    private readonly Variable[] _variables = [.. objective.Variables];
    private readonly Banner _banner = new();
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

    public override void Dispose()
    {
        Dismiss();
        base.Dispose();
    }

    /// <summary>Closes the program's input and gives it a moment to finish by itself, as it may have files to close.</summary>
    private void Dismiss()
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
            while (done < sent && program.Output.TryTake(program.ExitStatus is not null, out var line))
            {
                if (_answers == 0 && _banner.TryPass(line, isPointUnread: !HasRead(program)))
                {
                    continue;
                }

                if (!TryReadAnswer(line, program, outputs.Slice(done * Outputs, Outputs), out failures[done]))
                {
                    // There is no telling which point its next line would answer.
                    Kill();
                    return done + 1;
                }

                done++;
                since = Stopwatch.GetTimestamp();
                isStarting = false;
                if (_answers++ == 0 && ConfirmBanner())
                {
                    Dismiss();
                    return done;
                }
            }

            // If those words were its whole answer, it now waits for the next point, and only the end of its input will tell.
            if (_answers == 0 && _banner.IsInDoubt && _portionSent == _portion.WrittenCount)
            {
                program.CloseInput();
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
                done += TryBlamePoint(program, reason, outputs.Slice(done * Outputs, Outputs), out failures[done]) ? 1 : 0;
                Kill();
                return done;
            }
        }
    }

    /// <summary>Fails the point that is waiting for its answer, unless the program never came to it.</summary>
    private bool TryBlamePoint(ChildProcess program, string reason, Span<double> outputs, out string? failure)
    {
        var words = _answers == 0 ? _banner.LastLine : null;
        reason = words is null ? reason : $"{reason} It printed {Quote(words)}.";
        failure = null;
        if (HasFailedToStart(program, reason, hasIgnoredInput: !_banner.IsInDoubt && !HasRead(program)))
        {
            return false;
        }

        if (words is not null && _banner.IsInDoubt && program.ExitStatus is not null)
        {
            TryReadAnswer(words, program, outputs, out failure);
        }

        failure ??= Fail(program, outputs, reason);
        return true;
    }

    /// <summary>An answer has followed whatever came before it. True if the input was closed to find that out.</summary>
    private bool ConfirmBanner()
    {
        if (_banner.FirstLine is { } line)
        {
            Objective.WarnOnce(
                Site, "banner", $"The program printed {Quote(line)} before its first answer. That is passed over as a banner.");
        }

        return _banner.Confirm();
    }

    private bool HasRead(ChildProcess program) => program.UnreadInput < _bytesSent;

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
            _program = Start(launch, $"worker {Site.Number}");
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
                NumberLine.Write(points.Values(first + count), _variables, _portion);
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
        return _startUpAllowance == TimeSpan.Zero || HasRead(program);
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
        _banner.Reset();
        (_program, _portionSent, _bytesSent, _answers) = (null, 0, 0, 0);
    }
}
