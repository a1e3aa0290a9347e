using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Problems.Outputs;

namespace Islands.Problems.Programs;

/// <summary>
/// What happens around a program, whatever its protocol: the constraints on variables before it, retries, and the formulas over
/// its outputs after it.
/// </summary>
internal sealed class SimulatorWorker(ProgramObjective objective, ProgramWorker program) : IWorker
{
    private readonly OutputFormulas.Evaluator? _formulas = objective.Formulas?.CreateEvaluator();

    /// <summary>What the next point's process finds in ISLANDS_EVALUATION. By default a hash of the point.</summary>
    public string? EvaluationName
    {
        get => program.EvaluationName;
        set => program.EvaluationName = value;
    }

    /// <summary>With the files protocol, the last folder that the last call made. It lasts until the next call.</summary>
    public string? Folder => (program as FilesWorker)?.Folder;

    public void Evaluate(Block points, int first, Span<double> outputs, Span<string?> failures, CancellationToken cancellation)
    {
        (program as FilesWorker)?.RemoveFolder();
        if (_formulas is null)
        {
            Simulate(points, first, outputs, failures, cancellation);
            return;
        }

        var width = objective.Formulas!.Problem.Outputs;
        var admitted = new List<int>();
        var rows = new Block(failures.Length, points.Columns);
        for (var i = 0; i < failures.Length; i++)
        {
            if (_formulas.Admits(points.Values(first + i), outputs.Slice(i * width, width), out failures[i]))
            {
                points.Values(first + i).CopyTo(rows[admitted.Count]);
                admitted.Add(i);
            }
        }

        var length = objective.AnswerLength;
        var answers = new double[admitted.Count * length];
        var reasons = new string?[admitted.Count];
        Simulate(rows, 0, answers, reasons, cancellation);
        foreach (var (k, i) in admitted.Index())
        {
            var result = outputs.Slice(i * width, width);
            result.Fill(double.NaN);

            // An answer that is only partly NaN still gives the constraints that do not need that part.
            var answer = answers.AsSpan(k * length, length);
            var hasNumbers = reasons[k] is null || (answer.Contains(double.NaN) && answer.ContainsAnyExcept(double.NaN));
            var fault = hasNumbers ? _formulas.Apply(rows.Values(k), answer, result) : null;
            failures[i] = reasons[k] ?? fault;
        }
    }

    public void Dispose() => program.Dispose();

    private void Simulate(Block points, int first, Span<double> answers, Span<string?> failures, CancellationToken cancellation)
    {
        var length = objective.AnswerLength;
        program.Evaluate(points, first, answers, failures, cancellation);
        for (var retry = 0; retry < objective.Options.Retries; retry++)
        {
            for (var i = 0; i < failures.Length; i++)
            {
                if (failures[i] is not null)
                {
                    program.Evaluate(points, first + i, answers.Slice(i * length, length), failures.Slice(i, 1), cancellation);
                }
            }
        }
    }
}
