using System.Text;
using Islands.Core.Objectives;
using Islands.Problems.Templates;

namespace Islands.Problems.Tests.Templates;

public sealed class TemplateTests : IDisposable
{
    private static readonly Variable[] Variables = [new("r", -1e9, 1e9), Variable.OfChoices("q", ["steel", "{{r}}"])];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // The expected texts are what Python's format() and C's printf give.
    [Theory]
    [InlineData("{{r}}", 0.1 + 0.2, "0.30000000000000004")]
    [InlineData("{{ r : .3f }}", 2.0 / 3, "0.667")]
    [InlineData("{{r:12.4e}}", -1234.5678, " -1.2346e+03")]
    [InlineData("{{r:%+.2E}}", 1.5e-120, "+1.50E-120")]
    [InlineData("{{r:.3g}}", 999.6, "1e+03")]
    [InlineData("{{r:g}}", 100000, "100000")]
    [InlineData("{{r:.8g}}", 0.000125, "0.000125")]
    [InlineData("{{r:.4g}}", 1.25e-5, "1.25e-05")]
    [InlineData("{{r:05d}}", -42, "-0042")]
    [InlineData("{{r:<6.1f}}|", 2, "2.0   |")]
    [InlineData("{{r:F2}} {{r:0.0}}", 2, "2.00 2.0")]
    [InlineData("{{q:7s}}|{{q:>7}}", 0, "steel  |  steel")]
    [InlineData("{{{r}}*2} {{1,2},{3,4}} {{1}} {r} {{'{{'}}r}}", 3, "{3*2} {{1,2},{3,4}} {{1}} {r} {{r}}")]
    public void A_value_is_written_in_its_format(string template, double r, string expected) =>
        Assert.Equal(expected, Encoding.UTF8.GetString(Fill(Encoding.UTF8.GetBytes(template), r, 0)));

    [Fact]
    public void A_word_is_not_filled_in_again() => Assert.Equal("{{r}}"u8.ToArray(), Fill("{{q}}"u8.ToArray(), 1, 1));

    [Theory]
    [InlineData("utf-8", "\uFEFF")]
    [InlineData("utf-16", "\uFEFF")]
    [InlineData("latin1", "")]
    public void The_encoding_and_the_line_ends_stay(string name, string mark)
    {
        var encoding = Encoding.GetEncoding(name);

        Assert.Equal(encoding.GetBytes(mark + "* \u00B5F\r\n3\n"), Fill(encoding.GetBytes(mark + "* \u00B5F\r\n{{r}}\n"), 3, 0));
    }

    [Fact]
    public void Every_wrong_name_and_format_is_reported_with_its_line()
    {
        var wrong = Assert.Throws<TemplateException>(() => Fill("\n{{R}}\n{{2*r}} {{r:nice}}\n{{q:.3f}}"u8.ToArray(), 0, 0));

        Assert.Equal(4, wrong.Faults.Count);
        Assert.All(
            wrong.Faults.Zip(["line 2.*Did you mean 'r'", @"line 3.*'2\*r'", "line 3.*for a number", "line 4.*for a word"]),
            pair => Assert.Matches(pair.Second, pair.First));
    }

    private byte[] Fill(byte[] template, params double[] point)
    {
        File.WriteAllBytes(_folder["in.tmpl"], template);
        Template.Read(_folder.Root, "in.tmpl", "deck/in", Variables).Write(_folder.Root, point);
        return File.ReadAllBytes(_folder["deck/in"]);
    }
}
