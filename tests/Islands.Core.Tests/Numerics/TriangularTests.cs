using Islands.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Islands.Core.Tests.Numerics;

public sealed class TriangularTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(8)]
    [InlineData(27)]
    public void The_kernels_agree_with_MathNet(int size)
    {
        var count = (2 * size) + 3;
        var random = new RandomStream(size);
        var (rows, matrix, root, products) =
            (new Block(count, size), new Block(size, size), new Block(size, size), new Block(count, size));
        var weights = new double[count];
        random.FillUniform(weights);
        for (var i = 0; i < count; i++)
        {
            random.FillNormal(rows.Values(i));
            matrix[i % size][i % size] = 1;
        }

        var samples = Dense(rows, count);
        var expected = samples.TransposeThisAndMultiply(Matrix<double>.Build.DenseOfDiagonalArray(weights) * samples)
            + (0.5 * Matrix<double>.Build.DenseIdentity(size));

        Triangular.AddOuterProducts(matrix, 0.5, rows, weights);
        Assert.True(Triangular.TryCholesky(matrix, root));
        Triangular.Multiply(rows, root, products, count);

        var upper = expected.Cholesky().Factor.Transpose();
        Assert.InRange((Dense(root, size) - upper).InfinityNorm(), 0, 1e-11);
        Assert.InRange((Dense(products, count) - (samples * upper)).InfinityNorm(), 0, 1e-10);

        Triangular.SolveLeft(root, rows[0]);
        Triangular.SolveRight(root, rows[0]);
        Assert.InRange((Dense(rows, 1).Row(0) - expected.Solve(samples.Row(0))).InfinityNorm(), 0, 1e-11);
    }

    [Fact]
    public void An_indefinite_matrix_has_no_root()
    {
        var matrix = new Block(2, 2);
        (matrix[0][0], matrix[0][1], matrix[1][1]) = (1, 2, 1);

        Assert.False(Triangular.TryCholesky(matrix, new Block(2, 2)));
    }

    private static Matrix<double> Dense(Block block, int rows) =>
        Matrix<double>.Build.Dense(rows, block.Columns, (i, j) => block[i][j]);
}
