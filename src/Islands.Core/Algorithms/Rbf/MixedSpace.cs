using System.Runtime.CompilerServices;
using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Rbf;

internal enum CoordinateKind
{
    Real,
    Integer,
    LogInteger,
    Choice,
}

/// <summary>
/// The geometry of a space with integers and choices. Lengths are shares of the box's width, and any two words of a choice are
/// equally far apart.
/// </summary>
internal sealed class MixedSpace
{
    /// <summary>Our choice: another word is as far away as half the box.</summary>
    public const double ChoiceDistance = 0.5;

    private readonly SearchSpace _space;
    private readonly CoordinateKind[] _kinds;
    private readonly int[] _discrete;
    private readonly double[] _inverseWidth;

    // The least and the greatest whole number of each discrete coordinate.
    private readonly double[] _first;
    private readonly double[] _last;

    public MixedSpace(SearchSpace space)
    {
        _space = space;
        _kinds = [.. Enumerable.Range(0, space.Dimension).Select(KindOf)];
        _discrete = [.. Enumerable.Range(0, space.Dimension).Where(j => _kinds[j] != CoordinateKind.Real)];
        _inverseWidth = [.. Enumerable.Range(0, space.Dimension).Select(j => 1 / space.Box.Width[j])];
        _first = new double[space.Dimension];
        _last = new double[space.Dimension];
        PointCount = _discrete.Length == space.Dimension ? 1 : double.PositiveInfinity;
        foreach (var j in _discrete)
        {
            _first[j] = Math.Round(Unscaled(j, (space.Limits ?? space.Box).Lower[j]) + 0.5);
            _last[j] = Math.Round(Unscaled(j, (space.Limits ?? space.Box).Upper[j]) - 0.5);
            PointCount *= HasEnds(j) ? _last[j] - _first[j] + 1 : double.PositiveInfinity;
        }

        CoordinateKind KindOf(int j) => j switch
        {
            _ when space.Choices.Contains(j) => CoordinateKind.Choice,
            _ when space.Integers.Contains(j) => CoordinateKind.Integer,
            _ when space.LogIntegers.Contains(j) => CoordinateKind.LogInteger,
            _ => CoordinateKind.Real,
        };
    }

    public int Dimension => _kinds.Length;

    public ReadOnlySpan<CoordinateKind> Kinds => _kinds;

    public ReadOnlySpan<double> InverseWidth => _inverseWidth;

    /// <summary>How many points there are. It is infinite if any coordinate is real or has no end.</summary>
    public double PointCount { get; }

    /// <summary>Moves each discrete coordinate onto its value, so that equal points have equal bits.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Round(Span<double> point)
    {
        foreach (var j in _discrete)
        {
            point[j] = Scaled(j, WholeNumber(j, point[j]));
        }
    }

    [MethodImpl(Kernel.Hot)]
    public double SquaredDistance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var j = 0; j < _kinds.Length; j++)
        {
            var gap = _kinds[j] == CoordinateKind.Choice && a[j] != b[j] ? ChoiceDistance : (a[j] - b[j]) * _inverseWidth[j];
            sum += gap * gap;
        }

        return sum;
    }

    /// <summary>A radius as a length on one coordinate. For an integer it is at least the way to the next.</summary>
    public double StepOf(int j, double coordinate, double radius) => _kinds[j] switch
    {
        CoordinateKind.Real => radius * _space.Box.Width[j],
        CoordinateKind.LogInteger => Math.Max(radius * _space.Box.Width[j], Elementary.Exp(-coordinate)),
        _ => Math.Max(radius * _space.Box.Width[j], 1),
    };

    /// <summary>Any other word of a choice, each as likely as the next.</summary>
    public double OtherWord(int j, double word, RandomStream random)
    {
        var other = random.Next((int)_last[j]);
        return other < word ? other : other + 1;
    }

    /// <summary>Goes on to the next point of a finite box, and from the last to the first.</summary>
    public void Advance(Span<double> point)
    {
        foreach (var j in _discrete)
        {
            var next = WholeNumber(j, point[j]) + 1;
            point[j] = Scaled(j, next <= _last[j] ? next : _first[j]);
            if (next <= _last[j])
            {
                return;
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private double WholeNumber(int j, double coordinate)
    {
        var number = Math.Floor(Unscaled(j, coordinate) + 0.5);
        if (HasEnds(j))
        {
            number = Math.Min(Math.Max(number, _first[j]), _last[j]);
        }

        // Adding zero turns -0 into 0.
        return (_kinds[j] == CoordinateKind.LogInteger ? Math.Clamp(number, 1, double.MaxValue) : number) + 0.0;
    }

    private bool HasEnds(int j) => _space.Limits is not null || _kinds[j] == CoordinateKind.Choice;

    private double Scaled(int j, double number) => _kinds[j] == CoordinateKind.LogInteger ? Elementary.Log(number) : number;

    private double Unscaled(int j, double coordinate) =>
        _kinds[j] == CoordinateKind.LogInteger ? Elementary.Exp(coordinate) : coordinate;
}
