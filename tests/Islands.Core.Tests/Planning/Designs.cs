using Islands.Core.Objectives;

namespace Islands.Core.Tests.Planning;

/// <summary>Constrained engineering designs, with their best known values.</summary>
internal static class Designs
{
    /// <summary>The tension spring of Belegundu (1982) and Arora (1989).</summary>
    public static Trial Spring { get; } = new(
        new Problem("spring", [new("wire", 0.05, 2), new("coil", 0.25, 1.3), new("turns", 2, 15)])
        {
            Constraints = 4,
            Optimum = 0.012665,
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

    /// <summary>Himmelblau's (1972) process design, g04 of CEC 2006.</summary>
    public static Trial Process { get; } = new(
        new Problem("g04", [new("a", 78, 102), new("b", 33, 45), new("c", 27, 45), new("d", 27, 45), new("e", 27, 45)])
        {
            Constraints = 6,
            Optimum = -30665.5386718,
        },
        x =>
        {
            var u = 85.334407 + (0.0056858 * x[1] * x[4]) + (0.0006262 * x[0] * x[3]) - (0.0022053 * x[2] * x[4]);
            var v = 80.51249 + (0.0071317 * x[1] * x[4]) + (0.0029955 * x[0] * x[1]) + (0.0021813 * x[2] * x[2]);
            var w = 9.300961 + (0.0047026 * x[2] * x[4]) + (0.0012547 * x[0] * x[2]) + (0.0019085 * x[2] * x[3]);
            var value = (5.3578547 * x[2] * x[2]) + (0.8356891 * x[0] * x[4]) + (37.293239 * x[0]) - 40792.141;
            return [value, u - 92, -u, v - 110, 90 - v, w - 25, 20 - w];
        });

    /// <summary>A network of heat exchangers, g10 of CEC 2006. Its constraints differ in scale by a million.</summary>
    public static Trial HeatExchangers { get; } = new(
        new Problem(
            "g10",
            [new("a", 100, 1e4), new("b", 1000, 1e4), new("c", 1000, 1e4), .. Enumerable.Repeat(new Variable("t", 10, 1000), 5)])
        {
            Constraints = 6,
            Optimum = 7049.2480205,
        },
        x =>
        [
            x[0] + x[1] + x[2],
            (0.0025 * (x[3] + x[5])) - 1,
            (0.0025 * (x[4] + x[6] - x[3])) - 1,
            (0.01 * (x[7] - x[4])) - 1,
            (833.33252 * x[3]) + (100 * x[0]) - (x[0] * x[5]) - 83333.333,
            (1250 * (x[4] - x[3])) + (x[1] * (x[3] - x[6])),
            1250000 + (x[2] * (x[4] - x[7])) - (2500 * x[4]),
        ]);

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
