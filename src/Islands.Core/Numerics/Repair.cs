namespace Islands.Core.Numerics;

internal enum RepairMode
{
    Midpoint,
    Clip,
    Torus,
    Reflect,
    Resample,
}

/// <summary>Brings proposals back into the box. With no box, the search is unbounded and nothing is changed.</summary>
internal sealed class Repair(RepairMode mode, Box? box, RandomStream random)
{
    public RepairMode Mode => mode;

    public Box? Box => box;

    /// <summary>Repairs a padded row. <paramref name="parent"/> is the point inside the box that it came from.</summary>
    public void Apply(Span<double> point, ReadOnlySpan<double> parent)
    {
        if (box is null || box.Contains(point))
        {
            return;
        }

        for (var j = 0; j < box.Dimension; j++)
        {
            if (point[j] > box.Upper[j])
            {
                point[j] = Inside(point[j], box.Upper[j], box.Lower[j], parent[j]);
            }
            else if (point[j] < box.Lower[j])
            {
                point[j] = Inside(point[j], box.Lower[j], box.Upper[j], parent[j]);
            }
        }

        box.Clip(point);
    }

    private double Inside(double value, double broken, double opposite, double parent) => mode switch
    {
        RepairMode.Midpoint => (broken + parent) / 2,
        RepairMode.Torus => opposite + ((value - broken) % (broken - opposite)),
        RepairMode.Reflect => broken - ((value - broken) % (broken - opposite)),
        RepairMode.Resample => opposite + (random.NextDouble() * (broken - opposite)),
        _ => broken,
    };
}
