using System.Runtime.CompilerServices;
using Islands.Core.Numerics;

namespace Islands.Core.Algorithms.Rbf;

/// <summary>One point at a time as a model sees it: from the model's centre, and in the model's unit of length.</summary>
internal sealed class Offset(MixedSpace space)
{
    private readonly double[] _centre = new double[space.Dimension];
    private readonly double[] _factors = new double[space.Dimension];
    private readonly double[] _values = new double[space.Dimension];

    /// <summary>For a choice the entry only labels the word, and is 0 for the centre's.</summary>
    public ReadOnlySpan<double> Values => _values;

    public double Length { get; private set; }

    /// <summary>The model's unit, as a share of the box's width.</summary>
    public double Unit { get; private set; }

    /// <summary>The squared distance between two words.</summary>
    public double ChoiceSquared { get; private set; }

    public void SetFrame(ReadOnlySpan<double> centre, double unit)
    {
        Unit = unit;
        ChoiceSquared = MixedSpace.ChoiceDistance * MixedSpace.ChoiceDistance / (unit * unit);
        for (var j = 0; j < _centre.Length; j++)
        {
            _centre[j] = centre[j];
            _factors[j] = space.InverseWidth[j] / unit;
        }
    }

    [MethodImpl(Kernel.Hot)]
    public Offset Of(ReadOnlySpan<double> point)
    {
        var sum = 0.0;
        var kinds = space.Kinds;
        for (var j = 0; j < _values.Length; j++)
        {
            var value = _values[j] = (point[j] - _centre[j]) * _factors[j];
            sum += kinds[j] == CoordinateKind.Choice && value != 0 ? ChoiceSquared : value * value;
        }

        Length = Math.Sqrt(sum);
        return this;
    }
}
