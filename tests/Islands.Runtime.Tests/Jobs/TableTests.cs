using System.Text;
using Islands.Runtime.Jobs;

namespace Islands.Runtime.Tests.Jobs;

public sealed class TableTests : JobFiles
{
    private const string Beam = """
        problem:
          variables: { width: [0.5, 5], length: [1, 5000000] }
          minimize: width + length
          start: start.csv
        stop: { evaluations: 1 }
        """;

    [Theory]
    [InlineData("width;length\n1,25;1500,5\n")]
    [InlineData("width;length\n1,250;1.500,5\n")]
    [InlineData("width;length\n1,25;1\u202F500,5\n")]
    [InlineData("width;length\n1.25;1'500.5\n")]
    [InlineData("width\tlength\n1,25\t1500,5\n")]
    [InlineData("width\tlength\n1.250\t1500.5\n")]
    [InlineData("width,length\n\"1,25\",\"1500,5\"\n")]
    [InlineData("width,length\n1.250,\"1,500.5\"\n")]
    [InlineData("width|length\n1.25|1.5005D+03\n")]
    [InlineData("The width and length of beams\n  width (m)  length [mm]\n   1.25     1500.5\n")]
    [InlineData("# width length\n1.25 1500.5\n")]
    [InlineData("# width,length\n1.25,1500.5\n# the end, at last, really\n")]
    [InlineData("sep=;\nBeams, 3\" deep;;\n;;\nWidth (m);Length / mm;\n\n1,25;1500,5;\n;;\n")]
    [InlineData("\"width\n(m)\",length in mm\n1.25,1500.5\n")]
    [InlineData("width,length\n[m],[mm]\n1.25,1500.5\n")]
    [InlineData("width,length\nwidth,length\n1.25,1500.5\n")]
    [InlineData("width (in),width,length\n49,1.25,1500.5\n")]
    public void A_table_is_read_as_people_save_it(string table)
    {
        Folder.Write("start.csv", table);

        var job = Read(Beam);

        Assert.Equal([1.25, 1500.5], Assert.Single(job.Spec.Problem.Start));
        Assert.Equal([1501.75], Evaluate(job, job.Spec.Problem.Start[0]));
    }

    [Theory]
    [InlineData(65001)]
    [InlineData(1200)]
    [InlineData(1201)]
    [InlineData(1252)]
    public void A_table_may_have_any_encoding_that_a_job_may(int codePage)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        File.WriteAllBytes(
            Folder["start.csv"], [.. encoding.GetPreamble(), .. encoding.GetBytes("width (µm);höhe (°)\r\n1,25;3\r\n")]);

        Assert.Equal([[1.25, 3]], Read(Beam.Replace("length", "höhe")).Spec.Problem.Start);
    }

    [Theory]
    [InlineData("width;length\n2,5;1.500\n", 1500)]
    [InlineData("width;length\n2.5;1.500\n", 1.5)]
    [InlineData("width;length\n2;1,500\n", 1.5)]
    [InlineData("width,length\n2,1.500\n", 1.5)]
    [InlineData("width,length\n2.5,\"1,500\"\n", 1500)]
    [InlineData("width;length\n2;1.500.000\n", 1500000)]
    public void A_mark_before_three_digits_is_read_as_the_rest_of_the_table_is_written(string table, double length)
    {
        Folder.Write("start.csv", table);

        Assert.Equal(length, Read(Beam).Spec.Problem.Start[0][1]);
    }

    [Theory]
    [InlineData("start.csv")]
    [InlineData("[[cast iron, 2.5]]")]
    public void A_start_point_may_give_a_choices_word(string start)
    {
        Folder.Write("start.csv", "width;length\ncast iron;2,5\n");

        var job = Read(
            Beam, "problem.variables.width={ choices: [steel, cast iron] }", "problem.minimize=length", $"problem.start={start}");

        Assert.Equal([[1, 2.5]], JobReader.Open(job.Submission, Folder.Root).Spec.Problem.Start);
    }

    [Fact]
    public void A_quote_inside_a_cell_joins_no_rows()
    {
        Folder.Write("start.csv", "part,width,length\n3\" pipe,1,2\n\"a, \"\"b\"\"\nc\",2,3\n4\" pipe,3,4\n");

        Assert.Equal([[1, 2], [2, 3], [3, 4]], Read(Beam).Spec.Problem.Start);
    }

    [Theory]
    [InlineData("width,length\n,1500\n", "start.csv:2: The column 'width' is empty")]
    [InlineData("width,length\n1\n", "start.csv:2: The column 'length' is empty")]
    [InlineData("width;length\n2;1.500\n", "start.csv:2: The column 'length' has '1.500', which is ambiguous")]
    [InlineData("width\tlength\n2\t1,500\n", "start.csv:2: The column 'length' has '1,500', which is ambiguous")]
    [InlineData("width;length\n2.5;1,500\n", "start.csv:2: The column 'length' has '1,500', which is ambiguous")]
    [InlineData("\"a\nb\"\nwidth,length\n\n2,12%\n", "start.csv:5: The column 'length' has '12%', which is not a finite")]
    [InlineData("width,length\n2,1e999\n", "start.csv:2: The column 'length' has '1e999', which is not a finite")]
    [InlineData("width,length (m),length (ft)\n2,3,10\n", "start.csv:1: The column 'length' is repeated, as columns 2 and 3")]
    [InlineData("2,3\n4,5\n", "start.csv:1: The table has no header")]
    [InlineData("width length mass\n1 2 3\n1 2\n", "start.csv:3: This row has 2 cells")]
    [InlineData("part,width,length\na,1,2\nb,1,2\nTotal,2,4\n", "start.csv:4: The row 'Total' seems to sum up")]
    [InlineData("PK\u0003\u0004", "job.yaml:4: 'start.csv' is a workbook")]
    public void What_cannot_be_read_for_sure_is_refused_with_its_row_and_column(string table, string message)
    {
        Folder.Write("start.csv", table);

        Assert.StartsWith(message, Assert.Single(FaultsOf(Beam)));
    }

    [Fact]
    public void More_start_points_than_budget_give_a_warning()
    {
        Folder.Write("start.csv", "width,length\n1,2\n2,3\n");

        Assert.Empty(Read(Beam, "stop.evaluations=2").Warnings);
        Assert.Contains("There are 2 start points, and the budget of 1", Assert.Single(Read(Beam).Warnings));
    }
}
