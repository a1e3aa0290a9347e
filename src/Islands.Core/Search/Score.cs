using System.Runtime.CompilerServices;

namespace Islands.Core.Search;

/// <summary>
/// How good a point is; less is better. One comparison ranks all points: failed ones last, then by violation, then by value.
/// Neither field is ever NaN, but the value may be +∞. With several objectives the value is the first of them.
/// </summary>
internal readonly record struct Score(double Value, double Violation) : IComparable<Score>
{
    public static Score Failed => new(double.PositiveInfinity, double.PositiveInfinity);

    public bool IsFailed => double.IsPositiveInfinity(Violation);

    public bool IsFeasible => Violation == 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool operator <(Score a, Score b) => a.Violation == b.Violation ? a.Value < b.Value : a.Violation < b.Violation;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool operator <=(Score a, Score b) =>
        a.Violation == b.Violation ? a.Value <= b.Value : a.Violation < b.Violation;

    public static bool operator >(Score a, Score b) => b < a;

    public static bool operator >=(Score a, Score b) => b <= a;

    public int CompareTo(Score other) => this < other ? -1 : other < this ? 1 : 0;
}
