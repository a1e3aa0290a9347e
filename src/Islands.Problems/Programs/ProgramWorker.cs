using System.ComponentModel;
using System.Globalization;
using System.Text;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Options;

namespace Islands.Problems.Programs;

/// <summary>What the protocols share: starting the program, reading an answer, and the words for a failure.</summary>
internal abstract class ProgramWorker(ProgramObjective objective, WorkerSite site) : IWorker
{
    /// <summary>The longest wait between two looks at the clock and at the cancellation.</summary>
    protected static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(25);

    private readonly ILauncher _launcher = objective.CreateLauncher();
    private readonly ErrorLines? _errorLines = site.SaveErrorOutput is { } save ? new(save) : null;
    private int _failedStarts;

    /// <summary>What the next point's process finds in ISLANDS_EVALUATION, if the run has a name for it.</summary>
    public string? EvaluationName { get; set; }

    protected ProgramObjective Objective => objective;

    protected WorkerSite Site => site;

    protected int Outputs => objective.AnswerLength;

    protected string TimedOut =>
        string.Create(CultureInfo.InvariantCulture, $"The program timed out after {objective.Options.Timeout?.TotalSeconds}s.");

    public abstract void Evaluate(
        Block points, int first, Span<double> outputs, Span<string?> failures, CancellationToken cancellation);

    public virtual void Dispose()
    {
        _errorLines?.Flush();
        _launcher.Dispose();
    }

    protected static string Quote(ReadOnlySpan<byte> line) =>
        Spelling.Quote(Encoding.UTF8.GetString(line[..Math.Min(line.Length, 400)]).Trim());

    /// <summary>Says how a program ended, unless the run is ending for the same cause.</summary>
    protected static string Ending(int status, CancellationToken cancellation)
    {
        // A machine that shuts down signals every process, and the program may hear of it a moment before the run does.
        const int Hangup = 1, Interrupt = 2, Terminate = 15;
        if ((status < 0 ? -status : status - 128) is Hangup or Interrupt or Terminate)
        {
            cancellation.WaitHandle.WaitOne(TimeSpan.FromMilliseconds(250));
        }

        cancellation.ThrowIfCancellationRequested();
        if (status == ChildProcess.UnknownStatus)
        {
            return "The program ended with a status that was lost (in a container, use --init)";
        }

        var meaning = -status switch
        {
            6 => " (abort)",
            8 => " (arithmetic error)",
            9 => " (kill, as when memory runs out)",
            11 => " (segmentation fault)",
            _ => "",
        };
        return status < 0 && !OperatingSystem.IsWindows()
            ? $"The program died of signal {-status}{meaning}"
            : $"The program exited with status {status}";
    }

    /// <summary>Starts the program. Its saved error output is marked with <paramref name="source"/>.</summary>
    protected ChildProcess Start(Launch launch, string source)
    {
        try
        {
            var program = _launcher.Start(launch);
            if (_errorLines is not null)
            {
                _errorLines.Begin(source);
                program.Errors.Copy = _errorLines.Append;
            }

            return program;
        }
        catch (Win32Exception refusal)
        {
            const int NoSuchFile = 2, NotAProgram = 8;
            var advice = refusal.NativeErrorCode switch
            {
                NoSuchFile when File.Exists(launch.Words[0]) =>
                    " Check the interpreter on its #! line, and that the line does not end in CRLF.",
                NotAProgram => " A script needs a #! line, or its interpreter before it in the command.",
                _ => "",
            };
            throw new ObjectiveException(
                $"The program {Spelling.Quote(objective.Command[0])} could not be started: {refusal.Message}.{advice}", refusal);
        }
    }

    /// <summary>
    /// Whether a program that has ended without an answer never got as far as its point, which is then to be tried again.
    /// </summary>
    /// <exception cref="ObjectiveException">That has happened too often.</exception>
    protected bool HasFailedToStart(ChildProcess program, string reason, bool hasIgnoredInput = false)
    {
        _errorLines?.Flush();
        if (objective.HasAnswered || program.ExitStatus is not { } status
            || !(hasIgnoredInput || StartUpFaults.Show(status, program.Errors.Text)))
        {
            return false;
        }

        if (++_failedStarts < StartUpFaults.Tries)
        {
            objective.WarnOnce(site, "start", program.Errors.After($"The program failed to start, and is tried again. {reason}"));
            return true;
        }

        _failedStarts = 0;
        var command = Spelling.Quote(string.Join(' ', objective.Command));
        throw new ObjectiveException(
            program.Errors.After($"The command {command} failed to start {StartUpFaults.Tries} times in a row. {reason}"));
    }

    /// <summary>Reads one answer. False if the line is none; that, and an answer with NaN, is a failure with a reason.</summary>
    protected bool TryReadAnswer(ReadOnlySpan<byte> line, ChildProcess program, Span<double> outputs, out string? failure)
    {
        var count = line.Length > LineBuffer.LongestLine ? -1 : NumberLine.Read(line, outputs);

        // A lone NaN stands for a whole failed answer.
        if (count == outputs.Length || (count == 1 && double.IsNaN(outputs[0])))
        {
            objective.HasAnswered = true;
            var missing = outputs[..count].IndexOf(double.NaN);
            var which = missing >= 0 && objective.Formulas is { } named ? $", so '{named.Names[missing]}' is not a number" : "";
            failure = missing < 0 ? null : program.Errors.After($"The program answered {Quote(line)}{which}.");

            // The other numbers of a whole answer are kept, since its constraints may show the way to a defined point.
            outputs[count..].Fill(double.NaN);
            return true;
        }

        var advice = count switch
        {
            _ when line.Length > LineBuffer.LongestLine =>
                $"The line is longer than the limit of {LineBuffer.LongestLine >> 20} MB.",
            > 0 when objective.Formulas is { } formulas => $"The job's 'outputs' are {string.Join(", ", formulas.Names)}.",
            > 0 => "The job's 'objectives', 'constraints' and 'equalities' say how many.",
            _ when NumberLine.HasCommas(line) => "Use a decimal point, and spaces between numbers.",
            _ => "Anything but answers belongs on standard error.",
        };
        var expected = Outputs == 1 ? "1 number was" : $"{Outputs} numbers were";
        var reason = $"The program printed {Quote(line)} where {expected} expected. {advice}";
        objective.WarnOnce(site, "answer", reason);

        // Whatever is wrong with its output, it is not held up in a buffer.
        objective.HasAnswered = true;
        failure = Fail(program, outputs, reason);
        return false;
    }

    protected static string Fail(ChildProcess program, Span<double> outputs, string reason)
    {
        outputs.Fill(double.NaN);
        return program.Errors.After(reason);
    }
}
