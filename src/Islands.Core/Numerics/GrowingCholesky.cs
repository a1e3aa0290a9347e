using System.Runtime.CompilerServices;

namespace Islands.Core.Numerics;

/// <summary>The lower root L of a positive definite matrix LLᵀ that is given row by row.</summary>
internal sealed class GrowingCholesky(int capacity)
{
    // The diagonal is kept apart and the rest of each row is zero, so that sums can run over whole vectors.
    private readonly Block _below = new(capacity, capacity);
    private readonly double[] _inverseDiagonal = new double[capacity];

    public int Size { get; private set; }

    public void Clear() => Size = 0;

    /// <summary>Adds a row and a column.</summary>
    /// <param name="row">The new row, as far as the diagonal. That entry must be above zero.</param>
    /// <param name="ridge">The share by which the diagonal is raised, so that a nearly dependent row does no harm.</param>
    public void Append(ReadOnlySpan<double> row, double ridge)
    {
        var root = _below[Size][..Lanes.Pad(Size)];
        root.Clear();
        row[..Size].CopyTo(root);
        SolveLower(root);
        var pivot = Math.Max(0, row[Size] - Rows.Dot(root, root)) + (ridge * row[Size]);
        _inverseDiagonal[Size++] = 1 / Math.Sqrt(pivot);
    }

    /// <summary>Replaces a padded column b by the z with Lz = b.</summary>
    [MethodImpl(Kernel.Hot)]
    public void SolveLower(Span<double> column)
    {
        for (var i = 0; i < Size; i++)
        {
            column[i] = (column[i] - Rows.Dot(_below[i][..Lanes.Pad(i)], column)) * _inverseDiagonal[i];
        }
    }

    /// <summary>Replaces a padded column z by the a with Lᵀa = z.</summary>
    [MethodImpl(Kernel.Hot)]
    public void SolveUpper(Span<double> column)
    {
        for (var i = Size - 1; i >= 0; i--)
        {
            column[i] *= _inverseDiagonal[i];
            Rows.AddScaled(column[..Lanes.Pad(i)], -column[i], _below[i]);
        }
    }
}
