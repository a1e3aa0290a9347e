using Islands.Core.Objectives;

namespace Islands.Problems.Programs;

/// <summary>The <c>arguments</c> protocol: one process for each point, whose last line of output is the answer.</summary>
internal sealed class ArgumentsWorker(ProgramObjective objective, WorkerSite site, Launch launch)
    : PerPointWorker(objective, site, launch)
{
    protected override bool TryEvaluate(
        double[] point, string name, Span<double> outputs, out string? failure, CancellationToken cancellation)
    {
        using var program = Start(LaunchFor(point, name), name);
        byte[]? answer = null;
        if (!Await(program, KeepLastLine, cancellation))
        {
            failure = Fail(program, outputs, TimedOut);
            return true;
        }

        if (program.ExitStatus != 0 || answer is null)
        {
            var output = answer is null ? " and printed no answer" : $" after printing {Quote(answer)}";
            var reason = $"{Ending(program.ExitStatus!.Value, cancellation)}{output}.";
            failure = Fail(program, outputs, reason);
            return !HasFailedToStart(program, reason);
        }

        TryReadAnswer(answer, program, outputs, out failure);
        return true;

        void KeepLastLine()
        {
            while (program.Output.TryTake(program.ExitStatus is not null, out var line))
            {
                answer = line.ContainsAnyExcept(" \t\r"u8) ? line.ToArray() : answer;
            }
        }
    }
}
