using Islands.Core.Objectives;
using Islands.Problems.Fitting;
using Islands.Runtime.Jobs;
using Islands.Runtime.Studies;
using Islands.Runtime.Tests.Jobs;

namespace Islands.Runtime.Tests.Fitting;

public sealed class FitReaderTests : JobFiles
{
    private const string Line = """
        problem:
          variables: { a: [-10, 10], b: [-10, 10] }
          fit: { data: data.csv, model: a + b * t, to: y }
        """;

    private const string Data = "t (s),y (V),dy,note\n0,1,0.5,first\n1,4,2,\n2,-1,1,last\n";

    [Theory]
    [InlineData("problem.fit.to=y", 1 + 9 + 9)]
    [InlineData("problem.fit.to=y (V)", 1 + 9 + 9)]
    [InlineData("problem.fit.to=2 * y", 4 + 49 + 16)]
    [InlineData("problem.fit.sigma=dy", 4 + 2.25 + 9)]
    [InlineData("problem.fit.sigma=2", 19 / 4.0)]
    [InlineData("problem.fit.loss=huber", 1 + 5 + 5)]
    [InlineData("problem.fit.model=sum(i, 1, n, x[i] * t^(i - 1))", 1 + 9 + 9)]
    public void The_value_is_the_sum_of_the_rows_losses_and_of_the_squared_residuals(string setting, double value)
    {
        Folder.Write("data.csv", Data);

        var outputs = Evaluate(Read(Line, setting), 0, 1);

        Assert.Equal(value, outputs[0], 1e-12);
        Assert.Equal(value, outputs[1..].Sum(residual => residual * residual), 1e-12);
    }

    [Fact]
    public void Constraints_stand_between_the_value_and_the_residuals()
    {
        Folder.Write("data.csv", Data);

        Assert.Equal([19, -4, 1, 3, -3], Evaluate(Read(Line, "problem.subject_to=a + b <= 5"), 0, 1));
    }

    [Fact]
    public void A_model_may_depend_on_a_choice()
    {
        Folder.Write("data.csv", Data);

        var job = Read(
            Line, "problem.variables.b={ choices: [flat, rising] }", """problem.fit.model=a + if(b == "rising", t, 0)""");

        Assert.Equal((18, 19), (Evaluate(job, 0, 0)[0], Evaluate(job, 0, 1)[0]));
    }

    [Fact]
    public void Rows_with_an_empty_cell_are_left_out_and_counted()
    {
        Folder.Write("data.csv", Data + "3,,1\n,,,\n,7\n5,NA,1\n");

        var job = Read(Line);

        Assert.Equal(19, Evaluate(job, 0, 1)[0]);
        Assert.Equal(
            "data.csv: 3 rows of 6 are left out, since they have empty cells: lines 5, 7, 8.", Assert.Single(job.Warnings));
    }

    [Fact]
    public void The_data_travel_with_a_job_and_a_study_from_any_folder()
    {
        var text = Line.Replace("data.csv", Folder.Write("data.csv", Data));
        var job = Read(text).Submission;
        var study = StudyReader.Read(Folder.Write("study.yaml", text.Replace("problem:\n ", "problems:\n-"))).Submission;
        File.Delete(Folder["data.csv"]);

        Assert.Equal(19, Evaluate(JobReader.Open(job, Folder["elsewhere"]), 0, 1)[0]);
        Assert.Equal([1, 4, -1], FitObjective.FitOf(StudyReader.Open(study, Folder["elsewhere"]).Problems[0].Objective).Targets);
    }

    [Theory]
    [InlineData("point", 2.25)]
    [InlineData("comma", 2250000)]
    public void The_decimal_key_settles_an_ambiguous_table(string mark, double value)
    {
        Folder.Write("data.csv", "t;y\n1;1.500\n");

        Assert.Contains("'decimal: point'", Assert.Single(FaultsOf(Line)));
        Assert.Equal(value, Evaluate(Read(Line, $"problem.fit.decimal={mark}"), 0, 0)[0]);
    }

    [Theory]
    [InlineData("problem.fit.data=other.csv", "'other.csv' was not found")]
    [InlineData("problem.fit.model=a * nite", "'nite' is neither a variable nor a column of 'data.csv'. Did you mean 'note'?")]
    [InlineData("problem.fit.model=a * (t", "Expected an operator or ')'")]
    [InlineData("problem.fit.to=y - a", "'a' is a variable")]
    [InlineData("problem.fit.to=log(y)", "data.csv:4: The fit's 'to' must be a finite number, and is NaN")]
    [InlineData("problem.fit.sigma=t", "data.csv:2: The fit's 'sigma' must be above 0, and is 0")]
    [InlineData("problem.fit.threshold=2", "goes with 'loss: huber'")]
    [InlineData("problem.fit={ data: data.csv, model: a }", "needs 'to'")]
    [InlineData("problem.residuals=3", "It goes with 'command'")]
    public void A_wrong_fit_is_refused_with_its_cause(string setting, string cause)
    {
        Folder.Write("data.csv", Data);

        Assert.Contains(cause, Assert.Single(FaultsOf(Line, setting)));
    }

    [Theory]
    [InlineData("t,y\n", "has no row with a number")]
    [InlineData("t,y,a\n1,2,3\n", "'a' is both a variable and a column")]
    [InlineData("1,2\n3,4\n", "has no header")]
    [InlineData("t,y\n1,2\n2,oops\n", "data.csv:3: The column 'y' has 'oops'")]
    public void A_table_that_does_not_suit_the_fit_is_refused(string table, string cause)
    {
        Folder.Write("data.csv", table);

        Assert.Contains(cause, Assert.Single(FaultsOf(Line)));
    }

    [Fact]
    public void Residuals_go_with_no_other_objective() => Assert.Contains(
        "is the one objective",
        Assert.Single(FaultsOf("problem: { dimension: 2, bounds: [0, 1], command: cat, residuals: 3, objectives: 2 }")));

    [Fact]
    public void A_million_rows_give_the_exact_value_and_few_residuals()
    {
        const int Rows = 1_000_000;
        File.WriteAllLines(Folder["data.csv"], Enumerable.Range(0, Rows).Select(t => $"{t},{t + (t % 4)}").Prepend("t,y"));

        var job = Read(Line);

        Assert.Equal((Problem.MostResiduals, false), (job.Spec.Problem.Residuals, job.Spec.Problem.AreResidualsExact));
        Assert.Equal(Rows / 4 * (0 + 1 + 4 + 9), Evaluate(job, 0, 1)[0]);
    }

    [Theory]
    [InlineData(false, 0.001)]
    [InlineData(true, 0.4)]
    public void Folding_keeps_the_squared_length_of_a_derivative(bool isShuffled, double tolerance)
    {
        double[] slopes = [.. Enumerable.Range(0, 10_001).Select(row => Math.Sin(row / 1000.0))];
        if (isShuffled)
        {
            new Random(1).Shuffle(slopes);
        }

        var folded = new double[Problem.MostResiduals];
        var exact = ResidualFold.Apply(slopes, folded);

        // Three standard deviations of a sketch with 128 buckets are 0.375.
        Assert.Equal(1, folded.Sum(value => value * value) / exact, tolerance);
    }
}
