namespace Islands.Core.Numerics;

/// <summary>
/// Minimises c·d + dᵀBd/2 for a positive definite B, with two limits on each of some rows a·d and on each coordinate.
/// It is the dual method of Goldfarb and Idnani (1983): from the free minimum, it adds the most violated limit until none is.
/// </summary>
internal sealed class QuadraticProgram(int unknowns, int rows)
{
    /// <summary>A limit counts as met if it is missed by less than this share of the solution's length.</summary>
    private const double Slack = 1e-9;

    /// <summary>A normal with less than this share of its squared length outside the active ones depends on them.</summary>
    private const double Negligible = 1e-20;
    private const int ChangesPerLimit = 5;

    // The rows of Q, where Q B Qᵀ = I. Q times the active normals is the upper triangle R, which is kept by columns.
    private readonly Block _basis = new(unknowns, unknowns);
    private readonly Block _triangle = new(unknowns, unknowns);
    private readonly double[] _normal = new double[Lanes.Pad(unknowns)];
    private readonly double[] _direction = new double[Lanes.Pad(unknowns)];
    private readonly double[] _coordinates = new double[unknowns];
    private readonly double[] _dualDirection = new double[unknowns];
    private readonly int[] _active = new int[unknowns];

    // 1 for a row at its upper limit, -1 at its lower one, and 0 if it is not active.
    private readonly int[] _side = new int[rows + unknowns];
    private readonly double[] _multipliers = new double[rows + unknowns];
    private int _count;

    /// <summary>The rows a. Each has length 1 or 0, so that violations can be compared.</summary>
    public Block Normals { get; } = new(rows, unknowns);

    /// <summary>The limits of the rows, followed by those of the coordinates. They may be infinite.</summary>
    public double[] Lower { get; } = new double[rows + unknowns];

    public double[] Upper { get; } = new double[rows + unknowns];

    /// <summary>After a solution: positive at an upper limit, and negative at a lower one.</summary>
    public double MultiplierOf(int row) => _side[row] * _multipliers[row];

    /// <summary>False if the limits contradict each other.</summary>
    /// <param name="root">The U of B = UᵀU.</param>
    /// <param name="linear">c, as a padded row.</param>
    /// <param name="solution">Receives d, as a padded row.</param>
    public bool TrySolve(Block root, ReadOnlySpan<double> linear, Span<double> solution)
    {
        StartAtFreeMinimum(root, linear, solution);
        for (var changes = 0; changes < ChangesPerLimit * _side.Length; changes++)
        {
            var (limit, side) = MostViolated(solution);
            if (limit < 0)
            {
                Refine(solution);
                return double.IsFinite(Rows.Dot(solution, solution));
            }

            if (!TryMeet(limit, side, solution))
            {
                return false;
            }
        }

        return false;
    }

    private void StartAtFreeMinimum(Block root, ReadOnlySpan<double> linear, Span<double> solution)
    {
        _count = 0;
        Array.Clear(_side);
        Array.Clear(_multipliers);
        solution.Clear();
        for (var k = 0; k < unknowns; k++)
        {
            var row = _basis[k];
            row.Clear();
            row[k] = 1 / root[k][k];
            for (var j = k - 1; j >= 0; j--)
            {
                var from = j & -Lanes.Width;
                row[j] = -Rows.Dot(root[j][from..], row[from..]) / root[j][j];
            }

            Rows.AddScaled(solution, -Rows.Dot(row, linear), row);
        }
    }

    private double ValueOf(int limit, ReadOnlySpan<double> solution) =>
        limit < rows ? Rows.Dot(Normals[limit], solution) : solution[limit - rows];

    private double Excess(int limit, int side, ReadOnlySpan<double> solution) =>
        side * (ValueOf(limit, solution) - (side > 0 ? Upper[limit] : Lower[limit]));

    private (int Limit, int Side) MostViolated(ReadOnlySpan<double> solution)
    {
        var worst = (Limit: -1, Side: 0);
        var most = Slack * Math.Sqrt(Rows.Dot(solution, solution));
        for (var limit = 0; limit < _side.Length; limit++)
        {
            if (_side[limit] != 0)
            {
                continue;
            }

            var value = ValueOf(limit, solution);
            var excess = Math.Max(value - Upper[limit], Lower[limit] - value);
            if (excess > most)
            {
                most = excess;
                worst = (limit, value > Upper[limit] ? 1 : -1);
            }
        }

        return worst;
    }

    /// <summary>Moves to a limit along the active ones, and drops each whose multiplier falls to zero on the way.</summary>
    private bool TryMeet(int limit, int side, Span<double> solution)
    {
        Array.Clear(_normal);
        if (limit < rows)
        {
            Rows.AddScaled(_normal, side, Normals[limit]);
        }
        else
        {
            _normal[limit - rows] = side;
        }

        while (true)
        {
            var free = FindDirections();
            var (blocking, dualStep) = FirstToLeave();
            var fullStep = free > 0 ? Excess(limit, side, solution) / free : double.PositiveInfinity;
            var step = Math.Min(fullStep, dualStep);
            if (!double.IsFinite(step))
            {
                return false;
            }

            Rows.AddScaled(solution, free > 0 ? -step : 0, _direction);
            _multipliers[limit] += step;
            for (var k = 0; k < _count; k++)
            {
                _multipliers[_active[k]] = Math.Max(0, _multipliers[_active[k]] - (step * _dualDirection[k]));
            }

            if (fullStep <= dualStep)
            {
                Activate(limit, side, Math.Sqrt(free));
                return true;
            }

            Deactivate(blocking);
        }
    }

    /// <summary>Returns the squared length of the normal's part outside the active ones, or 0 if it depends on them.</summary>
    private double FindDirections()
    {
        Array.Clear(_direction);
        double whole = 0, free = 0;
        for (var k = 0; k < unknowns; k++)
        {
            var coordinate = _coordinates[k] = Rows.Dot(_basis[k], _normal);
            whole += coordinate * coordinate;
            if (k >= _count)
            {
                free += coordinate * coordinate;
                Rows.AddScaled(_direction, coordinate, _basis[k]);
            }
        }

        _coordinates.AsSpan(0, _count).CopyTo(_dualDirection);
        for (var k = _count - 1; k >= 0; k--)
        {
            var column = _triangle[k];
            var share = _dualDirection[k] /= column[k];
            for (var i = 0; i < k; i++)
            {
                _dualDirection[i] -= share * column[i];
            }
        }

        return free > Negligible * whole ? free : 0;
    }

    private (int Place, double Step) FirstToLeave()
    {
        var first = (Place: -1, Step: double.PositiveInfinity);
        for (var k = 0; k < _count; k++)
        {
            if (_dualDirection[k] > 0 && _multipliers[_active[k]] / _dualDirection[k] < first.Step)
            {
                first = (k, _multipliers[_active[k]] / _dualDirection[k]);
            }
        }

        return first;
    }

    /// <summary>A Householder reflection of the free rows of Q puts the normal's free part into the first of them.</summary>
    private void Activate(int limit, int side, double freeLength)
    {
        var length = Math.CopySign(freeLength, _coordinates[_count]);
        Rows.AddScaled(_direction, length, _basis[_count]);
        _coordinates[_count] += length;
        var factor = -1 / (length * _coordinates[_count]);
        for (var k = _count; k < unknowns; k++)
        {
            Rows.AddScaled(_basis[k], factor * _coordinates[k], _direction);
        }

        _coordinates.AsSpan(0, _count).CopyTo(_triangle[_count]);
        _triangle[_count][_count] = -length;
        _side[limit] = side;
        _active[_count++] = limit;
    }

    /// <summary>Takes a column out of R, and makes R triangular again by Givens rotations.</summary>
    private void Deactivate(int place)
    {
        _side[_active[place]] = 0;
        _multipliers[_active[place]] = 0;
        _count--;
        for (var k = place; k < _count; k++)
        {
            _active[k] = _active[k + 1];
            Rows.Copy(_triangle[k + 1], _triangle[k]);
        }

        for (var k = place; k < _count; k++)
        {
            var (a, b) = (_triangle[k][k], _triangle[k][k + 1]);
            var length = Math.Sqrt((a * a) + (b * b));
            var (cos, sin) = (a / length, b / length);
            for (var later = k; later < _count; later++)
            {
                var column = _triangle[later];
                var upper = column[k];
                column[k] = (cos * upper) + (sin * column[k + 1]);
                column[k + 1] = (cos * column[k + 1]) - (sin * upper);
            }

            Rows.Copy(_basis[k], _direction);
            Rows.Scale(_basis[k], cos);
            Rows.AddScaled(_basis[k], sin, _basis[k + 1]);
            Rows.Scale(_basis[k + 1], cos);
            Rows.AddScaled(_basis[k + 1], -sin, _direction);
        }
    }

    /// <summary>Puts the solution back on the active limits. The way from a distant free minimum costs digits.</summary>
    private void Refine(Span<double> solution)
    {
        for (var k = 0; k < _count; k++)
        {
            var excess = Excess(_active[k], _side[_active[k]], solution);
            Rows.AddScaled(solution, -excess / _triangle[k][k], _basis[k]);
        }
    }
}
