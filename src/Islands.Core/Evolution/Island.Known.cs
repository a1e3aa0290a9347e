using Islands.Core.Contracts;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Search;

namespace Islands.Core.Evolution;

/// <summary>Points that the algorithm did not ask for: those of earlier runs, and those that the planner assigns.</summary>
internal sealed partial class Island
{
    /// <summary>So many of the best reused points are shown to the algorithm.</summary>
    private const int MostKnownShown = 2000;

    private readonly List<Evaluation> _assigned = [];
    private bool _hasAssignedRequest;

    private void ShowKnownPoints()
    {
        var known = new Population(_spec.Space, keepsOutputs: _options.UsesEvaluations);
        foreach (var evaluation in _spec.Known.Take(_spec.Space.Objectives == 1 ? MostKnownShown : int.MaxValue))
        {
            AddEvaluated(known, evaluation.X, evaluation.Outputs);
        }

        for (var i = 0; i < known.Count && _options.UsesEvaluations; i++)
        {
            _algorithm.Observe(known, i);
        }

        Migration.Front?.AddKnown(known);
        Migration.ReceiveStart(known, _algorithm);
    }

    private void AddEvaluated(Population points, double[] x, ReadOnlySpan<double> outputs)
    {
        points.Resize(points.Count + 1);
        _spec.Map.Encode(x).CopyTo(points[points.Count - 1]);
        _spec.Problem.Apply(outputs, points, points.Count - 1);
    }

    private PendingPoints RequestAssigned(double[] points)
    {
        var columns = _spec.Problem.Variables.Count;
        var rows = new Block(points.Length / columns, columns);
        for (var i = 0; i < rows.Capacity; i++)
        {
            points.AsSpan(i * columns, columns).CopyTo(rows[i]);
        }

        var width = _spec.Problem.Outputs;
        return new PendingPoints(rows, 0, rows.Capacity, width, new double[rows.Capacity * width], Log.Tally.Evaluations);
    }

    private void TellAssigned(PendingPoints pending, ReadOnlySpan<bool> told, ReadOnlySpan<string?> failures)
    {
        _hasAssignedRequest = false;
        var point = new Population(_spec.Space, 1, keepsOutputs: true);
        point.Resize(1);
        for (var i = 0; i < told.Length && !Log.HasMetTarget; i++)
        {
            if (told[i])
            {
                var evaluation = new Evaluation(pending.X(i).ToArray(), pending.OutputsOf(i).ToArray());
                _spec.Map.Encode(evaluation.X).CopyTo(point[0]);
                Record(pending.Only(i), point, 0, failures.IsEmpty ? default : failures.Slice(i, 1));
                KeepSpareResult(point, 0);
                _assigned.Add(evaluation);
            }
        }
    }
}
