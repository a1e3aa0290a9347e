using Islands.Core.Numerics;
using Islands.Core.Objectives;

namespace Islands.Problems.Fitting;

/// <summary>A program or .NET code that answers with residuals and then its conditions, as an objective.</summary>
/// <param name="source">What answers.</param>
/// <param name="residuals">How many residuals an answer begins with.</param>
/// <param name="conditions">How many constraints and equalities follow.</param>
internal sealed class ResidualObjective(Objective source, int residuals, int conditions) : Objective
{
    /// <summary>Answers are taken in groups of at most this many numbers.</summary>
    private const int MostHeld = 1 << 22;

    public Objective Source => source;

    public int Residuals => residuals;

    public int AnswerLength => residuals + conditions;

    public override bool PrefersBatches => source.PrefersBatches;

    /// <summary>The program or the code behind an objective, whether or not it answers with residuals.</summary>
    public static Objective SourceOf(Objective objective) => (objective as ResidualObjective)?.Source ?? objective;

    public static IWorker SourceOf(IWorker worker) => (worker as Worker)?.Source ?? worker;

    public override string? FindObstacle() => source.FindObstacle();

    public override IWorker StartWorker(WorkerSite site) => new Worker(this, source.StartWorker(site));

    /// <summary>Turns an answer into the problem's outputs.</summary>
    public void Convert(ReadOnlySpan<double> answer, Span<double> outputs)
    {
        outputs[0] = ResidualFold.Apply(answer[..residuals], outputs[(1 + conditions)..]);
        answer[residuals..].CopyTo(outputs[1..]);
    }

    private sealed class Worker(ResidualObjective objective, IWorker source) : IWorker
    {
        private double[] _answers = [];

        public IWorker Source => source;

        public void Evaluate(
            Block points, int first, Span<double> outputs, Span<string?> failures, CancellationToken cancellation)
        {
            var length = objective.AnswerLength;

            // One at a time if that costs nothing, so that the outputs show which point takes long.
            var group = objective.PrefersBatches ? Math.Clamp(failures.Length, 1, Math.Max(1, MostHeld / length)) : 1;
            if (_answers.Length < group * length)
            {
                _answers = new double[group * length];
            }

            for (var done = 0; done < failures.Length; done += group)
            {
                var (count, width) = (Math.Min(group, failures.Length - done), outputs.Length / failures.Length);
                source.Evaluate(
                    points, first + done, _answers.AsSpan(0, count * length), failures.Slice(done, count), cancellation);
                for (var i = 0; i < count; i++)
                {
                    objective.Convert(_answers.AsSpan(i * length, length), outputs.Slice((done + i) * width, width));
                }
            }
        }

        public void Dispose() => source.Dispose();
    }
}
