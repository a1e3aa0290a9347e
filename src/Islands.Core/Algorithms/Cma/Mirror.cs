using Islands.Core.Numerics;

namespace Islands.Core.Algorithms.Cma;

/// <summary>
/// Maps all of space onto the box by reflection, with the creases rounded into parabolas, as in Hansen's boundary
/// transformation. Samples then need no repair, and an optimum on a bound becomes a smooth minimum.
/// </summary>
internal sealed class Mirror
{
    private const double Margin = 0.03;

    private readonly Box _box;
    private readonly Box _unchanged;

    public Mirror(Box box)
    {
        _box = box;
        var coordinates = Enumerable.Range(0, box.Dimension).ToArray();
        _unchanged = new Box(
            Array.ConvertAll(coordinates, j => box.Lower[j] + (Margin * box.Width[j])),
            Array.ConvertAll(coordinates, j => box.Upper[j] - (Margin * box.Width[j])));
    }

    public void Fold(Span<double> point)
    {
        if (_unchanged.Contains(point))
        {
            return;
        }

        var lower = _unchanged.Lower;
        var upper = _unchanged.Upper;
        for (var j = 0; j < _box.Dimension; j++)
        {
            if (point[j] < lower[j] || point[j] > upper[j])
            {
                point[j] = Fold(point[j], j);
            }
        }
    }

    /// <summary>Replaces a point of the box by that one of the points that fold onto it which is nearest to another.</summary>
    public void Unfold(Span<double> point, ReadOnlySpan<double> near)
    {
        for (var j = 0; j < _box.Dimension; j++)
        {
            var (margin, x) = (Margin * _box.Width[j], point[j]);
            var (crease, period) = (_box.Lower[j] - margin, 2 * (_box.Width[j] + (2 * margin)));
            x = x < _unchanged.Lower[j] ? crease + (2 * Math.Sqrt(margin * Math.Max(0, x - _box.Lower[j])))
                : x > _unchanged.Upper[j] ? _box.Upper[j] + margin - (2 * Math.Sqrt(margin * Math.Max(0, _box.Upper[j] - x)))
                : x;
            var image = (2 * crease) - x;
            x += period * Math.Round((near[j] - x) / period);
            image += period * Math.Round((near[j] - image) / period);
            point[j] = Math.Abs(x - near[j]) <= Math.Abs(image - near[j]) ? x : image;
        }
    }

    private double Fold(double x, int j)
    {
        var margin = Margin * _box.Width[j];
        var span = _box.Width[j] + (2 * margin);
        var offset = x - (_box.Lower[j] - margin);
        var above = Math.Abs(offset - (2 * span * Math.Round(offset / (2 * span))));
        var below = span - above;
        return above < 2 * margin ? _box.Lower[j] + (above / (4 * margin) * above)
            : below < 2 * margin ? _box.Upper[j] - (below / (4 * margin) * below)
            : _box.Lower[j] - margin + above;
    }
}
