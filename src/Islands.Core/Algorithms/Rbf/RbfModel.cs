using System.Runtime.CompilerServices;
using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Rbf;

/// <summary>What a model expects of a candidate.</summary>
/// <param name="Score">The value, and the balanced violation with a margin for the model's error, on compressed scales.</param>
/// <param name="Distance">To the nearest evaluated or pending point, as a share of the box's width.</param>
internal readonly record struct Prediction(Score Score, double Distance);

/// <summary>
/// Cubic radial basis interpolants of the value and of each constraint, through the archive's points around its centre. They
/// share one factorisation. The cubic |x - y|³ is taken less its tangents at the centre, which makes it positive definite, and a
/// quadratic tail is part of the kernel. So any number of points in any position can be fitted, and precision is kept however
/// close to the centre they come. The models are fitted anew for each batch, so nothing here is saved.
/// </summary>
internal sealed class RbfModel
{
    private const double Ridge = 1e-11;

    // The weights of the tail's terms in the kernel, beside the cubic's 1. Tuned on nine mixed problems of 4 to 10 variables.
    private const double LinearWeight = 300;
    private const double QuadraticWeight = 30;

    /// <summary>A candidate must meet each inequality by this share of the model's usual error. Tuned likewise.</summary>
    private const double Margin = 0.3;

    /// <summary>Points of the model are at least this share of their distance from the centre apart.</summary>
    private const double Thinning = 0.1;

    /// <summary>In widths of the box. Only an unbounded search has such points, and their cubes could overflow.</summary>
    private const double Farthest = 1e6;

    /// <summary>The violation of a candidate whose nearest known point has failed.</summary>
    private const double ViolationNearFailure = 1e6;

    private const int MostFailures = 64;
    private const int MostPending = 256;

    private readonly SearchSpace _space;
    private readonly MixedSpace _geometry;
    private readonly Offset _offset;
    private readonly OffsetColumns _points;
    private readonly OffsetColumns _failures;
    private readonly OffsetColumns _pending;
    private readonly GrowingCholesky _root;
    private readonly OutputModel _value;
    private readonly OutputModel[] _constraints;
    private readonly double[] _constraintSizes;
    private readonly double[] _tolerances;
    private readonly double[] _outputs;
    private readonly (double Distance, int Index)[] _byDistance;
    private readonly (double Distance, int Index)[] _taken;

    public RbfModel(SearchSpace space, MixedSpace geometry, int capacity, int archiveCapacity)
    {
        (_space, _geometry) = (space, geometry);
        _offset = new Offset(geometry);
        _points = new OffsetColumns(geometry, capacity);
        _failures = new OffsetColumns(geometry, MostFailures);
        _pending = new OffsetColumns(geometry, MostPending);
        _root = new GrowingCholesky(capacity);
        _value = new OutputModel(capacity);
        _constraints = [.. Enumerable.Range(0, space.Inequalities + space.Equalities).Select(_ => new OutputModel(capacity))];
        _constraintSizes = new double[_constraints.Length];
        _tolerances = new double[_constraints.Length];
        _outputs = new double[_constraints.Length];
        _byDistance = new (double, int)[archiveCapacity];
        _taken = new (double, int)[capacity];
    }

    /// <summary>Fits the models, and forgets all pending points.</summary>
    /// <param name="archive">It must have a centre.</param>
    /// <param name="spacing">Points that are closer than this to another are left out.</param>
    public void Fit(CentredArchive archive, double spacing)
    {
        var points = archive.Points;
        var byDistance = SortByDistance(archive);
        var taken = Select(archive, byDistance, spacing);
        taken.Reverse();
        _offset.SetFrame(points[archive.Centre], taken.IsEmpty ? 1 : taken[taken.Length / 2].Distance);
        _points.Clear();
        _root.Clear();
        foreach (var (_, index) in taken)
        {
            _points.Add(_offset.Of(points[index]));
            _root.Append(Kernels(_points.ProductsWith(_offset)), Ridge);
        }

        FitOutputs(archive, taken);
        _pending.Clear();
        _failures.Clear();
        foreach (var (distance, index) in byDistance)
        {
            if (!archive.IsUsable(index) && distance < Farthest && _failures.Count < MostFailures)
            {
                _failures.Add(_offset.Of(points[index]));
            }
        }
    }

    /// <summary>Counts a point that is being evaluated in the distances of later predictions.</summary>
    public void AddPending(ReadOnlySpan<double> point) => _pending.Add(_offset.Of(point));

    /// <param name="point">The candidate.</param>
    /// <param name="slack">How far it may miss each equality, in the equality's typical size.</param>
    [MethodImpl(Kernel.Hot)]
    public Prediction Predict(ReadOnlySpan<double> point, double slack = 0)
    {
        var offset = _offset.Of(point);
        var products = _points.ProductsWith(offset);
        var toEvaluated = SquaredDistanceToEvaluated(products);
        var toFailure = _failures.LeastSquaredDistance(offset);
        var kernels = Kernels(products);
        var violation = toFailure < toEvaluated ? ViolationNearFailure : 0;
        PredictConstraints(kernels, toEvaluated, _outputs);
        for (var c = 0; c < _constraints.Length; c++)
        {
            var size = _constraintSizes[c];
            var miss = c < _space.Inequalities ? _outputs[c] : Math.Abs(_outputs[c]) - _tolerances[c] - (slack * size);
            violation += Math.Max(0, miss) / size;
        }

        var value = _value.Predict(kernels);
        var nearest = Math.Min(Math.Min(toEvaluated, toFailure), _pending.LeastSquaredDistance(offset));
        return new(double.IsFinite(value + violation) ? new(value, violation) : Score.Failed, offset.Unit * Math.Sqrt(nearest));
    }

    /// <summary>Writes the inequalities with their margins, and then the equalities.</summary>
    public void PredictConstraints(ReadOnlySpan<double> point, Span<double> outputs)
    {
        var products = _points.ProductsWith(_offset.Of(point));
        var toEvaluated = SquaredDistanceToEvaluated(products);
        PredictConstraints(Kernels(products), toEvaluated, outputs);
    }

    private void PredictConstraints(ReadOnlySpan<double> kernels, double squaredDistance, Span<double> outputs)
    {
        // The error of a cubic interpolant grows with the distance to the power 1.5.
        var doubt = Margin * Math.Sqrt(squaredDistance * Math.Sqrt(squaredDistance));
        for (var c = 0; c < _constraints.Length; c++)
        {
            outputs[c] = _constraints[c].Predict(kernels) + (c < _space.Inequalities ? doubt * _constraints[c].Roughness : 0);
        }
    }

    private double SquaredDistanceToEvaluated(ReadOnlySpan<double> products) =>
        Math.Min(_offset.Length * _offset.Length, RadialKernels.LeastSquaredDistance(products, _points.Lengths, _offset.Length));

    private Span<double> Kernels(Span<double> products)
    {
        RadialKernels.Cubic(products, _points.Lengths, _offset.Length, LinearWeight, QuadraticWeight);
        products[_points.Count..].Clear();
        return products;
    }

    private Span<(double Distance, int Index)> SortByDistance(CentredArchive archive)
    {
        var points = archive.Points;
        var byDistance = _byDistance.AsSpan(0, points.Count);
        for (var i = 0; i < byDistance.Length; i++)
        {
            byDistance[i] = (Math.Sqrt(_geometry.SquaredDistance(points[i], points[archive.Centre])), i);
        }

        byDistance.Sort();
        return byDistance;
    }

    /// <summary>The nearest usable points, thinned out more and more with their distance from the centre.</summary>
    private Span<(double Distance, int Index)> Select(
        CentredArchive archive, ReadOnlySpan<(double Distance, int Index)> byDistance, double spacing)
    {
        var count = 0;
        foreach (var (distance, index) in byDistance)
        {
            if (count == _taken.Length || distance > Farthest)
            {
                break;
            }

            var gap = Math.Max(spacing, Thinning * distance);
            var isApart = distance >= gap && archive.IsUsable(index);
            for (var k = count - 1; isApart && k >= 0 && _taken[k].Distance > distance - gap; k--)
            {
                isApart = _geometry.SquaredDistance(archive.Points[index], archive.Points[_taken[k].Index]) >= gap * gap;
            }

            if (isApart)
            {
                _taken[count++] = (distance, index);
            }
        }

        return _taken.AsSpan(0, count);
    }

    private void FitOutputs(CentredArchive archive, ReadOnlySpan<(double Distance, int Index)> taken)
    {
        var points = archive.Points;
        for (var i = 0; i < taken.Length; i++)
        {
            _value.Values[i] = points.Scores[taken[i].Index].Value - points.Scores[archive.Centre].Value;
            var constraints = points.ConstraintsOf(taken[i].Index);
            for (var c = 0; c < constraints.Length; c++)
            {
                _constraints[c].Values[i] = constraints[c];
            }
        }

        _value.Fit(_root, 0);
        for (var c = 0; c < _constraints.Length; c++)
        {
            _constraints[c].Fit(_root, points.ConstraintsOf(archive.Centre)[c]);
            _constraintSizes[c] = Math.Max(_constraints[c].Compress(archive.ConstraintSizes[c]), Ridge);
            _tolerances[c] = _constraints[c].Compress(_space.Tolerance);
        }
    }
}
