using System.Collections.Concurrent;
using static Islands.Library.Tests.Calls;

namespace Islands.Library.Tests;

public sealed class DiscreteVariableTests
{
    private static readonly double[] Densities = [7.85, 1.6, 2.7];

    [Fact]
    public void Steps_values_and_choices_reach_the_function_exactly_and_the_result_names_the_word()
    {
        var seen = new ConcurrentBag<double[]>();
        var result = Run(Beam("steel", "cfrp", "aluminium"), ObjectiveFunction.From(x =>
        {
            seen.Add(x);
            return Cost(x);
        }), Small with { Evaluations = 90 });

        Assert.All(seen, x => Assert.Equal(Math.Round(x[0], 1), x[0]));
        Assert.Equal([10e3, 12e3, 15e3], seen.Select(x => x[1]).Distinct().Order());
        Assert.Equal([0.3, 12e3, 1], result.Best.X);
        Assert.Equal("cfrp", result.Best.Choice("material"));
        Assert.Equal("1.6 at width = 0.3, resistor = 12000, material = cfrp", result.Best.ToString());
        Assert.Throws<ArgumentException>(() => result.Best.Choice("width"));
    }

    [Fact]
    public void A_folder_resumes_with_the_same_lists_and_refuses_others()
    {
        using var folder = new TempFolder();
        var options = Small with { Evaluations = 40, Folder = folder["run"] };
        OptimizationResult Go(params string[] words) => Run(Beam(words), ObjectiveFunction.From(Cost), options);

        Assert.Equal(Go("steel", "cfrp", "aluminium").Best.ToString(), Go("steel", "cfrp", "aluminium").Best.ToString());
        Assert.Contains("another run", Assert.ThrowsAny<Exception>(() => Go("steel", "aluminium", "cfrp")).Message);
    }

    [Fact]
    public void A_start_point_holds_the_place_of_a_word_that_looks_like_a_number()
    {
        var problem = new OptimizationProblem([DecisionVariable.OfChoices("size", "2", "0", "1")]) { Start = [[1]] };

        Assert.Equal("0", Run(problem, ObjectiveFunction.From(x => x[0]), Small with { Evaluations = 1 }).Best.Choice("size"));
    }

    [Fact]
    public void A_wrong_list_is_refused_with_its_cause()
    {
        string Refusal(DecisionVariable variable) =>
            Assert.ThrowsAny<Exception>(() => Run(new([variable]), ObjectiveFunction.From(x => x[0]), Small)).Message;

        Assert.Contains("at least one word", Refusal(DecisionVariable.OfChoices("v")));
        Assert.Contains("in order of size", Refusal(DecisionVariable.OfValues("v", 1, 3, 2)));
        Assert.Contains("miss the upper bound", Refusal(new("v", 0, 1) { Step = 0.3 }));
    }

    private static double Cost(double[] x) => Math.Abs(x[0] - 0.3) + (Math.Abs(x[1] - 12e3) / 1e3) + Densities[(int)x[2]];

    private static OptimizationProblem Beam(params string[] materials) => new(
    [
        new DecisionVariable("width", 0, 1) { Step = 0.1 },
        DecisionVariable.OfValues("resistor", 10e3, 12e3, 15e3),
        DecisionVariable.OfChoices("material", materials),
    ]);
}
