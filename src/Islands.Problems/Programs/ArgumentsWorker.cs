using System.Diagnostics;
using System.Text.RegularExpressions;
using Islands.Core.Numerics;
using Islands.Core.Objectives;

namespace Islands.Problems.Programs;

/// <summary>The <c>arguments</c> protocol: one process for each point, whose last line of output is the answer.</summary>
internal sealed partial class ArgumentsWorker(ProgramObjective objective, WorkerSite site, Launch launch)
    : ProgramWorker(objective, site)
{
    private readonly Dictionary<string, int> _columns = objective.Variables.Index().ToDictionary(v => v.Item.Name, v => v.Index);

    public override void Evaluate(
        Block points, int first, Span<double> outputs, Span<string?> failures, CancellationToken cancellation)
    {
        for (var i = 0; i < failures.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            using var program = Start(launch with { Words = WordsFor(points.Values(first + i).ToArray()) });
            failures[i] = Await(program, outputs.Slice(i * Outputs, Outputs), cancellation);
        }
    }

    [GeneratedRegex(@"\{([^{}]+)\}")]
    private static partial Regex Placeholder();

    private string[] WordsFor(double[] point)
    {
        var values = point.Select((value, j) => NumberLine.Format(value, Objective.Variables[j].IsInteger)).ToArray();
        var arguments = launch.Words.Skip(1).ToArray();
        var filled = Array.ConvertAll(arguments, word => Placeholder().Replace(word, ValueOf));
        return [launch.Words[0], .. filled, .. filled.SequenceEqual(arguments) ? values : []];

        string ValueOf(Match name) => _columns.TryGetValue(name.Groups[1].Value, out var j) ? values[j] : name.Value;
    }

    private string? Await(ChildProcess program, Span<double> outputs, CancellationToken cancellation)
    {
        var waited = TimeSpan.Zero;
        byte[]? answer = null;
        program.CloseInput();
        while (program.ExitStatus is null)
        {
            cancellation.ThrowIfCancellationRequested();
            if (waited > Objective.Options.Timeout)
            {
                return Fail(program, outputs, TimedOut);
            }

            // The time for which this process was suspended, as by Ctrl-Z, is not the program's.
            var before = Stopwatch.GetTimestamp();
            program.Exchange([], Glance);
            waited += TimeSpan.FromTicks(Math.Min(Stopwatch.GetElapsedTime(before).Ticks, 4 * Glance.Ticks));
            while (program.Output.TryTake(program.ExitStatus is not null, out var line))
            {
                answer = line.ContainsAnyExcept(" \t\r"u8) ? line.ToArray() : answer;
            }
        }

        if (program.ExitStatus != 0 || answer is null)
        {
            var output = answer is null ? " and printed no answer" : $" after printing {Quote(answer)}";
            return Fail(program, outputs, $"{Ending(program.ExitStatus.Value, cancellation)}{output}.");
        }

        TryReadAnswer(answer, program, outputs, out var failure);
        return failure;
    }
}
