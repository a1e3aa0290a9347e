using Islands.Core.Numerics;

namespace Islands.Problems.Tests.Builtins;

public sealed class FrontProblemTests
{
    /// <summary>
    /// The values are pagmo 2.18's, except for WFG8. There pagmo takes the mean of variables that it has already transformed, so
    /// those values were worked out apart from both, with the mean of the untransformed ones.
    /// </summary>
    [Theory]
    [InlineData("zdt1", 0.13, 4.70730481344)]
    [InlineData("zdt2", 0.13, 5.55423166724)]
    [InlineData("zdt3", 0.13, 4.81247702271)]
    [InlineData("zdt4", 0.13, 205.545533176)]
    [InlineData("zdt6", 0.960121639475, 8.48474453975)]
    [InlineData("wfg1", 2.89275386555, 0.979502497441, 0.994056334618)]
    [InlineData("wfg2", 0.729776664454, 0.597035190361, 6.34590888202)]
    [InlineData("wfg3", 0.977264102564, 0.908109157509, 4.93754578755)]
    [InlineData("wfg4", 0.970336170339, 1.14685880503, 5.91712364233)]
    [InlineData("wfg5", 1.2547655394, 3.70060658236, 3.69451599606)]
    [InlineData("wfg6", 1.72354153478, 1.49465547276, 5.66432279482)]
    [InlineData("wfg7", 0.687593964189, 0.56037918605, 6.40905128921)]
    [InlineData("wfg8", 1.38257390632, 0.945015153806, 6.01573860026)]
    [InlineData("wfg9", 1.23750151032, 2.06640844508, 5.86799615653)]
    public void A_problem_has_the_reference_values(string name, params double[] expected)
    {
        var function = (BuiltinCatalog.Find(name).Defaults with { Dimension = 12 }).Create();
        var point = new Block(1, 12);
        foreach (var (j, variable) in function.Problem.Variables.Index())
        {
            point[0][j] = variable.Lower + ((variable.Upper - variable.Lower) * ((0.13 + (0.29 * j)) % 1));
        }

        var values = new double[function.Problem.Outputs];
        function.CreateEvaluator().Evaluate(point, 0, 1, values);

        Assert.Equal(expected, values, (a, b) => Math.Abs(a - b) < 1e-9);
    }
}
