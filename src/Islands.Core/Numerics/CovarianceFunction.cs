using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Core.Numerics;

/// <summary>
/// The covariance of a Gaussian process that is a quadratic plus a Matérn 5/2 term (Rasmussen and Williams, 2006):
/// k(x, y) = Bowl (1 + x·y + |x|² |y|²) + Quadratic (x·y)² + Matern (1 + s + s²/3) e^-s, where s = √5 |x - y| / Length.
/// </summary>
/// <param name="Bowl">The prior variance of the constant, the linear terms and a round bowl.</param>
/// <param name="Quadratic">That of the other second-order terms.</param>
/// <param name="Matern">That of whatever no quadratic describes.</param>
/// <param name="Length">The distance over which that remainder changes.</param>
internal readonly record struct CovarianceFunction(double Bowl, double Quadratic, double Matern, double Length)
{
    /// <summary>Replaces each product x·y by k(x, y), given |x|² and each |y|².</summary>
    [MethodImpl(Kernel.Hot)]
    public void Apply(Span<double> products, double square, ReadOnlySpan<double> squares)
    {
        var row = Lanes.Of(products);
        var others = Lanes.Of(squares);
        for (var v = 0; v < row.Length; v++)
        {
            row[v] = ValueOf(row[v], square, others[v], out _);
        }
    }

    /// <summary>
    /// Returns Σ weight · k(x, y). Its gradient in x is <paramref name="factorOnX"/> · x + Σ c · y, and each product x·y is
    /// replaced by its c.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public double Differentiate(
        Span<double> products, double square, ReadOnlySpan<double> squares, ReadOnlySpan<double> weights, out double factorOnX)
    {
        var row = Lanes.Of(products);
        var others = Lanes.Of(squares);
        var weight = Lanes.Of(weights);
        V value = V.Zero, onX = V.Zero;
        for (var v = 0; v < row.Length; v++)
        {
            value += weight[v] * ValueOf(row[v], square, others[v], out var radial);
            onX += weight[v] * ((others[v] * (2 * Bowl)) + radial);
            row[v] = weight[v] * (Lanes.All(Bowl) + (row[v] * (2 * Quadratic)) - radial);
        }

        factorOnX = Lanes.Sum(onX);
        return Lanes.Sum(value);
    }

    /// <summary>The Matérn term's gradient is <paramref name="radial"/> · (x - y).</summary>
    [MethodImpl(Kernel.Inline)]
    private V ValueOf(V product, double square, V other, out V radial)
    {
        var rate = 5 / (Length * Length);
        var sSquared = Lanes.AtLeast(Lanes.All(square) + other - product - product, V.Zero) * rate;
        var s = Vector512.Sqrt(sSquared);
        var decay = Elementary.Exp(-s) * Matern;
        radial = (V.One + s) * decay * (rate * (-1.0 / 3));
        var polynomial = ((V.One + product + (other * square)) * Bowl) + (product * product * Quadratic);
        return Lanes.Fma(V.One + s + (sSquared * (1.0 / 3)), decay, polynomial);
    }
}
