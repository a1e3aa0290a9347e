using Islands;

namespace LibraryExample;

/// <summary>The weight of a tension spring, under limits on deflection, stress, surge frequency and size (Arora, 1989).</summary>
public sealed class Spring : IObjective
{
    public void Evaluate(ReadOnlySpan<double> x, Span<double> outputs, CancellationToken cancellationToken)
    {
        var (wire, diameter, coils) = (x[0], x[1], x[2]);
        var shear = diameter * ((4 * diameter) - wire) / (12566 * Math.Pow(wire, 3) * (diameter - wire));
        outputs[0] = (coils + 2) * diameter * wire * wire;
        outputs[1] = 1 - (Math.Pow(diameter, 3) * coils / (71785 * Math.Pow(wire, 4)));
        outputs[2] = shear + (1 / (5108 * wire * wire)) - 1;
        outputs[3] = 1 - (140.45 * wire / (diameter * diameter * coils));
        outputs[4] = ((wire + diameter) / 1.5) - 1;
    }
}
