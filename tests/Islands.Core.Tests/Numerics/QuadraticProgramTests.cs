using Islands.Core.Numerics;

namespace Islands.Core.Tests.Numerics;

public sealed class QuadraticProgramTests
{
    /// <summary>For a convex program, the conditions of Karush, Kuhn and Tucker prove a solution.</summary>
    [Theory]
    [InlineData(1, 3)]
    [InlineData(5, 0)]
    [InlineData(9, 30)]
    [InlineData(20, 12)]
    public void A_solution_meets_the_optimality_conditions(int unknowns, int rows)
    {
        var random = new RandomStream(unknowns);
        var program = new QuadraticProgram(unknowns, rows);
        var root = new Block(unknowns, unknowns);
        var vectors = new Block(2, unknowns);
        var gradient = vectors[0];
        var solution = vectors[1];
        for (var repeat = 0; repeat < 50; repeat++)
        {
            Draw(program, root, rows, random);
            random.FillNormal(vectors.Values(0));
            Rows.Scale(gradient, 5);

            Assert.True(program.TrySolve(root, gradient, solution));

            for (var k = 0; k < unknowns; k++)
            {
                Rows.AddScaled(gradient, Rows.Dot(root[k], solution), root[k]);
            }

            for (var limit = 0; limit < rows + unknowns; limit++)
            {
                var multiplier = program.MultiplierOf(limit);
                var value = limit < rows ? Rows.Dot(program.Normals[limit], solution) : solution[limit - rows];
                Assert.InRange(value, program.Lower[limit] - 1e-8, program.Upper[limit] + 1e-8);
                Assert.Equal(0, multiplier * (value - (multiplier > 0 ? program.Upper : program.Lower)[limit]), 1e-8);
                if (limit < rows)
                {
                    Rows.AddScaled(gradient, multiplier, program.Normals[limit]);
                }
                else
                {
                    gradient[limit - rows] += multiplier;
                }
            }

            Assert.Equal(0, Math.Sqrt(Rows.Dot(gradient, gradient)), 1e-8);
        }
    }

    [Theory]
    [InlineData(1.4, true)]
    [InlineData(1.41, true)]
    [InlineData(1.42, false)]
    public void A_limit_beyond_the_corner_of_the_box_has_no_solution(double least, bool isSolvable)
    {
        var program = new QuadraticProgram(2, 1);
        var root = new Block(2, 2);
        root[0][0] = root[1][1] = 1;
        program.Normals.Values(0).Fill(Math.Sqrt(0.5));
        new[] { least, -1, -1 }.CopyTo(program.Lower, 0);
        new[] { double.PositiveInfinity, 1, 1 }.CopyTo(program.Upper, 0);

        Assert.Equal(isSolvable, program.TrySolve(root, new double[root.Stride], new double[root.Stride]));
    }

    /// <summary>The limits hold at one point. Every third row is an equality, and the last repeats the first.</summary>
    private static void Draw(QuadraticProgram program, Block root, int rows, RandomStream random)
    {
        var inside = new double[root.Stride];
        for (var j = 0; j < root.Columns; j++)
        {
            inside[j] = random.NextNormal();
            program.Lower[rows + j] = inside[j] - random.NextDouble();
            program.Upper[rows + j] = inside[j] + random.NextDouble();
            for (var k = j; k < root.Columns; k++)
            {
                root[j][k] = k == j ? 0.5 + random.NextDouble() : 0.3 * random.NextNormal();
            }
        }

        for (var i = 0; i < rows; i++)
        {
            var normal = program.Normals[i];
            random.FillNormal(program.Normals.Values(i));
            Rows.Copy(program.Normals[i == rows - 1 ? 0 : i], normal);
            Rows.Scale(normal, 1 / Math.Sqrt(Rows.Dot(normal, normal)));
            var room = i % 3 == 0 && i < root.Columns ? 0 : random.NextDouble();
            program.Lower[i] = Rows.Dot(normal, inside) - room;
            program.Upper[i] = Rows.Dot(normal, inside) + room;
        }
    }
}
