using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Islands.Core.Numerics;
using Islands.Core.Objectives;

namespace Islands.Problems.Programs;

/// <summary>What the protocols share that start a process for each point.</summary>
internal abstract partial class PerPointWorker(ProgramObjective objective, WorkerSite site, Launch launch)
    : ProgramWorker(objective, site)
{
    private readonly Dictionary<string, int> _columns = objective.Variables.Index().ToDictionary(v => v.Item.Name, v => v.Index);

    public sealed override void Evaluate(
        Block points, int first, Span<double> outputs, Span<string?> failures, CancellationToken cancellation)
    {
        for (var i = 0; i < failures.Length;)
        {
            cancellation.ThrowIfCancellationRequested();
            var point = points.Values(first + i).ToArray();
            var name = EvaluationName ?? Hash.Chain(0, point).ToString("x16", CultureInfo.InvariantCulture);
            i += TryEvaluate(point, name, outputs.Slice(i * Outputs, Outputs), out failures[i], cancellation) ? 1 : 0;
        }
    }

    /// <summary>False if the program failed to start, which settles nothing about the point.</summary>
    protected abstract bool TryEvaluate(
        double[] point, string name, Span<double> outputs, out string? failure, CancellationToken cancellation);

    /// <summary>The values go into the words that name them. If none does and there is no template, they are appended.</summary>
    protected Launch LaunchFor(double[] point, string name)
    {
        var values = point.Select((value, j) => NumberLine.Format(value, Objective.Variables[j])).ToArray();
        var arguments = launch.Words.Skip(1).ToArray();
        var filled = Array.ConvertAll(arguments, word => Placeholder().Replace(word, ValueOf));
        var areAppended = Objective.TemplateFiles.Count == 0 && filled.SequenceEqual(arguments);
        return launch with
        {
            Words = [launch.Words[0], .. filled, .. areAppended ? values : []],
            Variables = new Dictionary<string, string>(launch.Variables) { ["ISLANDS_EVALUATION"] = name },
        };

        string ValueOf(Match word) => _columns.TryGetValue(word.Groups[1].Value, out var j) ? values[j] : word.Value;
    }

    /// <summary>Waits for the program's end, calling <paramref name="collect"/> as it prints. False after a timeout.</summary>
    protected bool Await(ChildProcess program, Action collect, CancellationToken cancellation)
    {
        var waited = TimeSpan.Zero;
        program.CloseInput();
        while (program.ExitStatus is null)
        {
            cancellation.ThrowIfCancellationRequested();
            if (waited > Objective.Options.Timeout)
            {
                return false;
            }

            // The time for which this process was suspended, as by Ctrl-Z, is not the program's.
            var before = Stopwatch.GetTimestamp();
            program.Exchange([], Glance);
            waited += TimeSpan.FromTicks(Math.Min(Stopwatch.GetElapsedTime(before).Ticks, 4 * Glance.Ticks));
            collect();
        }

        return true;
    }

    [GeneratedRegex(@"\{([^{}]+)\}")]
    private static partial Regex Placeholder();
}
