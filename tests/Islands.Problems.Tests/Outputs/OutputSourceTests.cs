using Islands.Problems.Outputs;

namespace Islands.Problems.Tests.Outputs;

public sealed class OutputSourceTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("gain = 1\ngain                =  3.8e+01 at=  1.0e+05\n", 38)]
    [InlineData(" gain:\t-1.5D+02\r\n", -150)]
    [InlineData("gain= 0.25-100\n", 0.25e-100)]
    [InlineData("gain=2,loss=3", 2)]
    [InlineData("done (gain: 2.5).", 2.5)]
    [InlineData("The gain = 2.5.", 2.5)]
    [InlineData("{\"gain\": 7, \"b\": 1}", 7)]
    [InlineData("\e[1mgain = 4\e[0m", 4)]
    [InlineData("gain = 1\rgain = 2 dB\r", 2)]
    [InlineData("gain = 1\nmax_gain = 2\nloop.gain = 3\ndc-gain = 4\ngain2 = 5\nsim --gain=6\nGain = 7", 1)]
    public void A_label_finds_the_last_number_as_simulators_print_it(string log, double expected) =>
        Assert.Equal((expected, null), Read(PatternSource.Labelled("gain", null), log));

    [Theory]
    [InlineData("gain = 3\ngain = ********\n", "'********'")]
    [InlineData("gain = 4.7k", "'4.7k'")]
    [InlineData("gain = 1,5", "'1,5'")]
    [InlineData("gain = 1.0e+00,-2.0e+00", "'1.0e+00,-2.0e+00'")]
    [InlineData("gain = NaN", "'NaN'")]
    [InlineData("gain =\n17\n", "gives ''")]
    [InlineData("again = 2", "has no 'gain ='")]
    [InlineData("", "is empty")]
    public void What_is_not_plainly_a_number_is_never_read_as_one(string log, string cause)
    {
        var (value, fault) = Read(PatternSource.Labelled("gain", null), log);

        Assert.Equal(double.NaN, value);
        Assert.StartsWith("The output 'gain' is ", fault);
        Assert.Contains(cause, fault);
    }

    [Theory]
    [InlineData(0)]
    [InlineData((4 << 20) - 12)]
    [InlineData((4 << 20) - 3)]
    [InlineData(9 << 20)]
    public void A_match_of_two_lines_is_found_wherever_it_lies_in_a_long_log(int bytesAfter)
    {
        var filler = string.Concat(Enumerable.Repeat("iteration\n", 1 << 20));
        var log = $"TOTAL\n 1\n{filler}TOTAL\r\n 12345\r\n{filler[..bytesAfter]}";

        Assert.Equal((12345, null), Read(PatternSource.Of("f", null, @"^TOTAL$\s+(\S+)"), log));
    }

    [Theory]
    [InlineData("""{ "total": { "mass": 2.5 }, "note": "NaN", "other": NaN, "low": -Infinity }""", "total.mass")]
    [InlineData("""{ "total.mass": "2.5" }""", "total.mass")]
    [InlineData("""{ "modes": [{ "hz": 2.5 }, { "hz": 9 }] }""", "modes[0].hz")]
    [InlineData("[1, 2.5]", "[-1]")]
    [InlineData("meshing\n{\"mass\": 1}\n{\"mass\": 2.5}\n", "mass")]
    public void A_key_is_a_path_in_json(string text, string key) =>
        Assert.Equal((2.5, null), Read(new JsonSource("f", "out", key), text));

    [Theory]
    [InlineData("""{ "mass": null }""", "gives 'null'")]
    [InlineData("""{ "mass": NaN }""", "gives 'NaN'")]
    [InlineData("""{ "weight": 1 }""", "'out' has no key 'mass'")]
    [InlineData("""{ "mass": 2.""", "cannot be read as JSON")]
    public void Json_without_the_number_says_why(string text, string cause) =>
        Assert.Contains(cause, Read(new JsonSource("f", "out", "mass"), text).Fault);

    [Theory]
    [InlineData("t,Cd,Cl\n0,9,9\n1,0.25,3\n\n", "Cd")]
    [InlineData("\uFEFFCd,Cl\r\n0.25,3\r\n", "Cd")]
    [InlineData("\"Iter, inner\",   \"Cd\"   ,  \"Cd2\"\n  7,  2.5D-01 ,  1,\n", "Cd")]
    [InlineData("# Cd is drag\n# Time    \tCd   \tCl\n100   \t2.5e-01\t3\n# end\n", "Cd")]
    [InlineData("Solver 2\n  step   Cd      Cl\n     1   0.25   -3\n", "Cd")]
    [InlineData("t;Cd\n1,5;0,25\n", "Cd")]
    [InlineData("Cd\n0.25", "Cd")]
    [InlineData(" displacements (vx,vy,vz)\n\n   21 -4.9E-14  2.5E-01  7.3E-10\n", "3")]
    public void A_column_gives_its_last_row(string table, string column) =>
        Assert.Equal((0.25, null), Read(new ColumnSource("f", "out", column), table));

    [Theory]
    [InlineData("t,Cd,Cl\n0,9,9\n1,0.2", "2 cells under 3 names")]
    [InlineData("t,Cd\n1,5,0,25\n", "4 cells under 2 names")]
    [InlineData("t,Cd,Cl\n0,9,9\n1,,3", "not a number")]
    [InlineData("t,Cd\n", "no rows")]
    [InlineData("t,Cd2\n1,2\n", "column 'Cd'")]
    public void A_table_without_the_number_says_why(string table, string cause) =>
        Assert.Contains(cause, Read(new ColumnSource("f", "out", "Cd"), table).Fault);

    [Fact]
    public void A_file_that_was_not_written_is_named() => Assert.Equal(
        "The output 'f' is missing: the program wrote no file 'other.csv'.",
        Read(new ColumnSource("f", "other.csv", "a"), "").Fault);

    private (double Value, string Fault) Read(OutputSource source, string text)
    {
        var fault = source.Read(_folder.Root, _folder.Write("out", text), out var value);
        return (value, fault);
    }
}
