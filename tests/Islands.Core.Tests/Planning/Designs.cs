using Islands.Core.Objectives;

namespace Islands.Core.Tests.Planning;

/// <summary>Two constrained engineering designs, with their best known values.</summary>
internal static class Designs
{
    /// <summary>The tension spring of Belegundu (1982) and Arora (1989).</summary>
    public static Trial Spring { get; } = new(
        new Problem("spring", [new("wire", 0.05, 2), new("coil", 0.25, 1.3), new("turns", 2, 15)])
        {
            Constraints = 4,
            Optimum =
            0.012665
        },
        x =>
        {
            var (d, c, n) = (x[0], x[1], x[2]);
            return
            [
                (n + 2) * c * d * d,
                1 - (c * c * c * n / (71785 * d * d * d * d)),
                (((4 * c * c) - (d * c)) / (12566 * ((c * d * d * d) - (d * d * d * d)))) + (1 / (5108 * d * d)) - 1,
                1 - (140.45 * d / (c * c * n)),
                ((c + d) / 1.5) - 1,
            ];
        });

    /// <summary>The pressure vessel of Sandgren (1990), whose thicknesses are whole sixteenths of an inch.</summary>
    public static Trial Vessel { get; } = new(
        new Problem(
            "vessel", [new("shell", 1, 99, true), new("head", 1, 99, true), new("radius", 10, 200), new("length", 10, 200)])
        {
            Constraints = 3,
            Optimum = 6059.714,
        },
        x =>
        {
            var (shell, head, r, length) = (x[0] / 16, x[1] / 16, x[2], x[3]);
            return
            [
                (0.6224 * shell * r * length) + (1.7781 * head * r * r) + (3.1661 * shell * shell * length)
                    + (19.84 * shell * shell * r),
                (0.0193 * r) - shell,
                (0.00954 * r) - head,
                1296000 - (Math.PI * r * r * length) - (4 * Math.PI * r * r * r / 3),
            ];
        });
}
