using System.Globalization;
using System.Text;
using CsCheck;
using Islands.Runtime.Jobs;

namespace Islands.Runtime.Tests.Jobs;

public sealed class SavedFileTests : JobFiles
{
    private const string Clean = """
        # Coût d'une poutre
        problem:
          variables:
            höhe: [0.5, 2]
            rate: { bounds: [1e-6, 1], scale: log }
          minimize: höhe^2 + sum(i, 1, n, max(x[i], 1))
          subject_to:
            - höhe * rate <= 1
          start: [[1, 0.5]]
        islands:
          - { algorithm: pso, neighborhood: ring, restart: true, inertia: [0.9, 0.4] }
          - de
        migration: { topology: two-way-ring }
        stop: { evaluations: 1000000, time: 90s }
        seed: 1

        """;

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1201, false)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void Any_usual_encoding_with_crlf_gives_the_clean_files_job(int codePage, bool hasMark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        File.WriteAllBytes(
            Folder["saved.yaml"],
            [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean.ReplaceLineEndings("\r\n"))]);

        Assert.Equal(Read(Clean).Submission.Text, JobReader.Read(Folder["saved.yaml"]).Submission.Text);
    }

    [Fact]
    public void Another_code_page_passes_in_a_comment_and_is_refused_in_a_name()
    {
        var cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251);
        File.WriteAllBytes(Folder["comment.yaml"], [.. cyrillic.GetBytes("# высота\n"), .. Encoding.UTF8.GetBytes(Clean)]);
        File.WriteAllBytes(Folder["name.yaml"], cyrillic.GetBytes(Clean.Replace("höhe", "высота")));

        Assert.Equal(Read(Clean).Submission.Text, JobReader.Read(Folder["comment.yaml"]).Submission.Text);
        Assert.Matches(
            "name.yaml:4: .*as UTF-8", Assert.Throws<InputException>(() => JobReader.Read(Folder["name.yaml"])).Message);
    }

    [Theory]
    [InlineData("minimize", "Minimise")]
    [InlineData("subject_to", "SUBJECT-TO")]
    [InlineData("algorithm: pso, neighborhood: ring, restart: true", "Algorithm: PSO, neighbourhood: Ring, restart: Yes")]
    [InlineData("two-way-ring", "Two_Way_Ring")]
    [InlineData("1000000", "1e6")]
    [InlineData("1000000", "1_000_000")]
    [InlineData("1000000", "'1.0E+06'")]
    [InlineData("90s", "1m30s")]
    [InlineData("90s", "1.5 Min")]
    [InlineData("90s", "90")]
    [InlineData("[0.5, 2]", "[.5, +2.]")]
    [InlineData("[[1, 0.5]]", "[1, 0.5]")]
    [InlineData("sum(i, 1, n, max", "SUM(i, 1, n, Max")]
    [InlineData("  ", "\u00A0\u00A0")]
    public void Other_spellings_give_the_clean_files_job(string clean, string written)
    {
        var (expected, actual) = (Read(Clean), Read(Clean.Replace(clean, written)));

        AssertSameRun(expected, actual);
        Assert.Equal(Evaluate(expected, 1.5, 0.25), Evaluate(actual, 1.5, 0.25));
    }

    [Fact]
    public void Json_with_tabs_is_a_job_too() => AssertSameRun(
        Read(Sphere + "seed: 1"), Read(
            "{\n\t\"$schema\": \"s.json\",\n\t\"problem\":{\"builtin\":\"sphere\",\t\"dimension\":3},\n\t\"seed\":1\n}"));

    [Fact]
    public void A_locale_with_decimal_commas_changes_nothing()
    {
        var (expected, before) = (Read(Clean), CultureInfo.CurrentCulture);
        var german = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (german.NumberFormat.NumberDecimalSeparator, german.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = german;
        try
        {
            AssertSameRun(expected, JobReader.Open(Read(Clean).Submission, Folder.Root));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void A_damaged_job_is_refused_with_lines_or_is_read_and_stored_faithfully()
    {
        string[] scraps =
        [
            "", "", "[", "]", "{", "}", ",", ":", ": ", "\n", "\n  ", "- ", "'", "\"", "\\", "&a ", "*a", "!!", "? ", "|", "#",
            "\t", "\0", "%", "~", "-1", "0", "1e999", "2147483648", "null", "[]", "{}", "<<: ", "(", "x", "\n---\n", "\u2028",
            "\"\\ud800\"", "\"\\U7fffffff\"",
        ];
        var edits = Gen.Select(
            Gen.Int[0, Clean.Length - 40], Gen.Int[0, 10], Gen.Int[0, scraps.Length - 1].Select(i => scraps[i]))
            .Array[1, 3];
        var accepted = 0;

        Seeded.Sample(edits, 2000, changes =>
        {
            Job job;
            try
            {
                job = Read(
                    changes.Aggregate(Clean, (text, edit) => text.Remove(edit.Item1, edit.Item2).Insert(edit.Item1, edit.Item3)));
            }
            catch (InputException refusal)
            {
                Assert.All(refusal.Faults, fault => Assert.Matches(@"job\.yaml:\d+: \S", fault));
                return;
            }

            accepted++;
            AssertSameRun(job, JobReader.Open(job.Submission, Folder.Root));
        });

        Assert.InRange(accepted, 10, 1000);
    }
}
