using System.Runtime.Intrinsics;
using Islands.Core.Numerics;
using static Islands.Problems.Formulas.Operation;

namespace Islands.Problems.Formulas;

/// <summary>A function of a formula. One that takes two or more arguments is applied from left to right.</summary>
internal sealed record Function(Operation Operation, int Arguments = 1, bool TakesMore = false);

/// <summary>The operators and functions of formulas, by name.</summary>
internal static class Vocabulary
{
    public static Operation Power { get; } = From(FormulaMath.Power);

    public static Operation When { get; } = From(FormulaMath.When);

    public static Operation Unless { get; } = From(FormulaMath.Unless);

    public static Operation Either { get; } = From((a, b) => a | b);

    public static IReadOnlyDictionary<string, Operation> Operators { get; } = new Dictionary<string, Operation>
    {
        ["+"] = Add,
        ["-"] = Subtract,
        ["*"] = Multiply,
        ["/"] = Divide,
        ["^"] = Power,
        ["<"] = From((a, b) => FormulaMath.Truth(Vector512.LessThan(a, b), a, b)),
        ["<="] = From((a, b) => FormulaMath.Truth(Vector512.LessThanOrEqual(a, b), a, b)),
        [">"] = From((a, b) => FormulaMath.Truth(Vector512.GreaterThan(a, b), a, b)),
        [">="] = From((a, b) => FormulaMath.Truth(Vector512.GreaterThanOrEqual(a, b), a, b)),
        ["=="] = From((a, b) => FormulaMath.Truth(Vector512.Equals(a, b), a, b)),
        ["!="] = From((a, b) => FormulaMath.Truth(~Vector512.Equals(a, b), a, b)),
    };

    public static IReadOnlyDictionary<string, Function> Functions { get; } = new Dictionary<string, Function>
    {
        ["abs"] = new(From(x => Vector512.Abs(x))),
        ["sign"] = new(From(FormulaMath.Sign)),
        ["floor"] = new(From(x => Vector512.Floor(x))),
        ["ceil"] = new(From(x => Vector512.Ceiling(x))),
        ["round"] = new(From(FormulaMath.Round)),
        ["trunc"] = new(From(x => Vector512.Truncate(x))),
        ["mod"] = new(From(FormulaMath.Mod), 2),
        ["min"] = new(From((a, b) => Vector512.Min(a, b)), 2, TakesMore: true),
        ["max"] = new(From((a, b) => Vector512.Max(a, b)), 2, TakesMore: true),
        ["sqrt"] = new(From(x => Vector512.Sqrt(x))),
        ["cbrt"] = new(From(FormulaMath.Cbrt)),
        ["hypot"] = new(From(FormulaMath.Hypot), 2, TakesMore: true),
        ["pow"] = new(Power, 2),
        ["exp"] = new(From(x => Elementary.Exp(x))),
        ["expm1"] = new(From(FormulaMath.ExpM1)),
        ["log"] = new(From(x => Elementary.Log(x))),
        ["ln"] = new(From(x => Elementary.Log(x))),
        ["log2"] = new(From(FormulaMath.Log2)),
        ["log10"] = new(From(FormulaMath.Log10)),
        ["log1p"] = new(From(FormulaMath.Log1P)),
        ["sin"] = new(Sin),
        ["cos"] = new(Cos),
        ["tan"] = new(From(FormulaMath.Tan)),
        ["asin"] = new(From(FormulaMath.Asin)),
        ["acos"] = new(From(FormulaMath.Acos)),
        ["atan"] = new(From(FormulaMath.Atan)),
        ["atan2"] = new(From(FormulaMath.Atan2), 2),
        ["sinh"] = new(From(FormulaMath.Sinh)),
        ["cosh"] = new(From(FormulaMath.Cosh)),
        ["tanh"] = new(From(FormulaMath.Tanh)),
        ["asinh"] = new(From(FormulaMath.Asinh)),
        ["acosh"] = new(From(FormulaMath.Acosh)),
        ["atanh"] = new(From(FormulaMath.Atanh)),
    };

    /// <summary>Everything that may stand before an opening bracket.</summary>
    public static string[] FunctionNames => [.. Functions.Keys, "sum", "prod", "if"];
}
