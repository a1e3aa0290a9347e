using Islands.Core.Objectives;
using Islands.Runtime.Jobs;

namespace Islands.Runtime.Tests.Jobs;

public sealed class DiscreteVariableTests : JobFiles
{
    [Theory]
    [InlineData("{ values: [] }", "at least one number")]
    [InlineData("{ values: 3 }", "at least one number")]
    [InlineData("{ values: [1, 3, 2, 4] }", "in order of size, but '2' follows '3'")]
    [InlineData("{ values: [1, 2, 2.0] }", "'2.0' is listed twice")]
    [InlineData("{ values: [steel, brass] }", "Words go in 'choices'")]
    [InlineData("{ values: [1, 4.7k] }", "finite number, not '4.7k'")]
    [InlineData("{ values: [1, 2.5], integer: true }", "'2.5' is not a whole number")]
    [InlineData("{ values: [1, 2], scale: log }", "'scale' does not go with 'values'")]
    [InlineData("{ values: [1, 2], step: 1 }", "'step' does not go with 'values'")]
    [InlineData("{ values: [1, 2], bounds: [1, 2] }", "'values' does not go with 'bounds'")]
    [InlineData("{ values: [1, 2], choices: [a, b] }", "'choices' does not go with 'values'")]
    [InlineData("{ choices: [] }", "at least one word")]
    [InlineData("{ choices: steel }", "at least one word")]
    [InlineData("{ choices: [a, b, a] }", "'a' is listed twice")]
    [InlineData("{ choices: [a, ''] }", "must be text, not nothing")]
    [InlineData("{ choices: [a, [b, c]] }", "must be text")]
    [InlineData("{ choices: [a, \"b\\nc\"] }", "no control characters")]
    [InlineData("{ choices: [a, b], integer: true }", "'integer' does not go with 'choices'")]
    [InlineData("{ choises: [a, b] }", "Did you mean 'choices'?")]
    [InlineData("[steel, brass]", "{ choices: [...] }")]
    [InlineData("{ step: 1 }", "needs 'bounds', 'values' or 'choices'")]
    [InlineData("{ bounds: [0, 1], step: 0 }", "above 0")]
    [InlineData("{ bounds: [0, 1], step: 0.3 }", "Make that bound 0.9 or 1.2.")]
    [InlineData("{ bounds: [0, 1], step: 2 }", "larger than the distance")]
    [InlineData("{ bounds: [0, 1], step: 1e300 }", "larger than the distance")]
    [InlineData("{ bounds: [0, 1], step: 1e-17 }", "too small")]
    [InlineData("{ bounds: [1, 9], step: 2, scale: log }", "log scale")]
    [InlineData("{ bounds: [1, 9], step: 0.5, integer: true }", "whole numbers")]
    [InlineData("{ bounds: [2, 1], step: 0.5 }", "lower bound is above")]
    public void A_wrong_variable_gets_one_error_that_names_the_cause(string variable, string cause)
    {
        var fault = Assert.Single(FaultsOf(JobWith(variable)));

        Assert.StartsWith("job.yaml:3: ", fault);
        Assert.Contains(cause, fault);
    }

    [Fact]
    public void Words_that_look_like_numbers_or_truth_values_stay_as_written_also_when_stored()
    {
        var job = Read(JobWith("{ choices: [1.50, 007, 1e3, true, no, null, 'two words', Steel, steel] }"));

        Assert.Equal(
            ["1.50", "007", "1e3", "true", "no", "null", "two words", "Steel", "steel"], job.Spec.Problem.Variables[0].Choices);
        AssertSameRun(job, JobReader.Open(job.Submission, Folder.Root));
    }

    [Theory]
    [InlineData("{ values: [10e3, 12e3, 15e3] }", new[] { 10e3, 12e3, 15e3 })]
    [InlineData("{ values: [5, 2, -1] }", new[] { -1.0, 2, 5 })]
    [InlineData("{ values: [7] }", new[] { 7.0 })]
    [InlineData("{ bounds: [0.1, 0.5], step: 0.1 }", new[] { 0.1, 0.2, 0.3, 0.4, 0.5 })]
    [InlineData("{ bounds: [5, 20], step: 5, integer: true }", new[] { 5.0, 10, 15, 20 })]
    [InlineData("{ bounds: [2, 2], step: 0.5 }", new[] { 2.0 })]
    public void A_variable_takes_exactly_its_values(string variable, double[] expected)
    {
        var map = Read(JobWith(variable)).Spec.Map;

        Assert.Equal(expected, Enumerable.Range(0, (int)map.PointCount).Select(k => PointAt(map, k)[0]).Distinct());
    }

    [Theory]
    [InlineData("{ choices: [steel, brass] }", "brass", 1)]
    [InlineData("{ choices: [1, 0, true] }", "0", 1)]
    [InlineData("{ choices: [1, 0, true] }", "true", 2)]
    [InlineData("{ values: [10e3, 12e3] }", "12000", 12e3)]
    [InlineData("{ bounds: [0, 1], step: 0.1 }", "0.30000000000000004", 0.3)]
    public void A_start_point_gives_a_word_or_a_value_and_is_stored_as_it_was_meant(string variable, string cell, double value)
    {
        var job = Read(JobWith(variable) + $"  start: [[{cell}, 1]]\n");

        Assert.Equal([value, 1], Assert.Single(job.Spec.Problem.Start));
        Assert.Equal([value, 1], job.Spec.Map.Decode(job.Spec.Space.Start[0]));
        AssertSameRun(job, JobReader.Open(job.Submission, Folder.Root));
    }

    [Theory]
    [InlineData("{ choices: [steel, brass] }", "Brass", "v = 'Brass', which is not one of its choices ('steel', 'brass').")]
    [InlineData("{ values: [10, 12] }", "11.5", "v = 11.5, which is not one of its values; the nearest is 12.")]
    [InlineData("{ bounds: [0, 1], step: 0.25 }", "0.3", "v = 0.3, which is not on one of its steps; the nearest is 0.25.")]
    public void A_start_point_that_its_variable_cannot_take_is_refused(string variable, string cell, string cause) =>
        Assert.EndsWith(cause, Assert.Single(FaultsOf(JobWith(variable) + $"  start: [[{cell}, 1]]\n")));

    private static string JobWith(string variable) =>
        $"problem:\n  variables:\n    v: {variable}\n    n: {{ bounds: [0, 1], integer: true }}\n  minimize: n\n";

    private static double[] PointAt(VariableMap map, long index)
    {
        var coordinates = new double[map.Box.Dimension];
        map.PointAt(index, coordinates);
        return map.Decode(coordinates);
    }
}
