namespace Islands.Core.Numerics;

/// <summary>
/// The least-squares solution of least norm, pinv(D) d, at any rank. It uses a complete orthogonal decomposition, which gives
/// what an SVD gives; a library's SVD would allocate in every generation, and need not give the same bits on every machine.
/// </summary>
internal sealed class LeastSquares(int mostEquations, int unknowns)
{
    /// <summary>A row that keeps less than this share of the longest row's squared length depends on the others.</summary>
    private const double Negligible = 1e-24;

    private readonly Block _basis = new(Math.Min(mostEquations, unknowns), unknowns);
    private readonly Block _coordinates = new(Math.Min(mostEquations, unknowns), mostEquations);
    private readonly Block _triangle = new(Math.Min(mostEquations, unknowns), Math.Min(mostEquations, unknowns));
    private readonly double[] _solution = new double[Math.Min(mostEquations, unknowns)];

    /// <summary>D, one equation a row. Solving destroys it.</summary>
    public Block Left { get; } = new(mostEquations, unknowns);

    /// <summary>d. Solving destroys it.</summary>
    public double[] Right { get; } = new double[Lanes.Pad(mostEquations)];

    /// <summary>Solves the first equations, into a padded row.</summary>
    public void Solve(int equations, Span<double> solution)
    {
        Right.AsSpan(equations).Clear();
        var rank = SpanRows(equations);
        FitCoordinates(rank);
        solution.Clear();
        for (var r = 0; r < rank; r++)
        {
            Rows.AddScaled(solution, _solution[r], _basis[r]);
        }
    }

    /// <summary>Gram-Schmidt, longest row first: an orthonormal basis of the rows, and each row's coordinates in it.</summary>
    private int SpanRows(int equations)
    {
        var floor = 0.0;
        for (var rank = 0; rank < _solution.Length; rank++)
        {
            var (pivot, longest) = (-1, floor);
            for (var i = 0; i < equations; i++)
            {
                var length = Rows.Dot(Left[i], Left[i]);
                if (length > longest)
                {
                    pivot = i;
                    longest = length;
                }
            }

            if (pivot < 0 || !double.IsFinite(longest))
            {
                return rank;
            }

            floor = Math.Max(floor, Negligible * longest);
            Left[pivot].CopyTo(_basis[rank]);
            Rows.Scale(_basis[rank], 1 / Math.Sqrt(longest));
            _coordinates[rank].Clear();
            for (var i = 0; i < equations; i++)
            {
                _coordinates[rank][i] = Project(Left[i], _basis[rank]);
            }
        }

        return _solution.Length;
    }

    /// <summary>The coordinates have full rank, so Gram-Schmidt and back substitution fit them to the right side.</summary>
    private void FitCoordinates(int rank)
    {
        for (var r = 0; r < rank; r++)
        {
            var column = _coordinates[r];
            _triangle[r][r] = Math.Sqrt(Rows.Dot(column, column));
            Rows.Scale(column, 1 / _triangle[r][r]);
            _solution[r] = Project(Right, column);
            for (var later = r + 1; later < rank; later++)
            {
                _triangle[r][later] = Project(_coordinates[later], column);
            }
        }

        for (var r = rank - 1; r >= 0; r--)
        {
            for (var later = r + 1; later < rank; later++)
            {
                _solution[r] -= _triangle[r][later] * _solution[later];
            }

            _solution[r] /= _triangle[r][r];
        }
    }

    /// <summary>Takes a row's part along a unit vector out of it, and returns the length of that part.</summary>
    private static double Project(Span<double> row, ReadOnlySpan<double> unit)
    {
        var along = Rows.Dot(row, unit);
        Rows.AddScaled(row, -along, unit);
        return along;
    }
}
