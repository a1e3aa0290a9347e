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

    /// <summary>1 if a &lt;= b and otherwise 0, without a branch on the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountIfNoWorse(Score a, Score b) =>
        a.Violation == b.Violation ? (a.Value <= b.Value ? 1 : 0) : (a.Violation < b.Violation ? 1 : 0);

    /// <summary>The lead over a score that is no better: in violation if that differs, else in value. It may be +∞.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double GainOver(Score worse) =>
        Violation != worse.Violation ? worse.Violation - Violation : Value == worse.Value ? 0 : worse.Value - Value;

    public int CompareTo(Score other) => this < other ? -1 : other < this ? 1 : 0;
}
