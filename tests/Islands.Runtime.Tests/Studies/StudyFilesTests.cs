using System.Globalization;
using Islands.Runtime.Export;
using Islands.Runtime.Studies.Comparing;
using Islands.Runtime.Studies.Tables;

namespace Islands.Runtime.Tests.Studies;

public sealed class StudyFilesTests : StudyFixture
{
    [Fact]
    public void Runs_are_written_in_a_fixed_order_with_exact_numbers()
    {
        var problem = Rows.Problem() with { Optimum = -1 };
        StudyFiles.WriteCsv(
            Folder.Root, StudyResults.Of(Rows.Of(problem, 1, 0.1 + 0.2).Concat(Rows.Of(problem, 0, -1, 2).Reverse())));
        Assert.Equal(
            [
                "solver,problem,function,instance,dimension,run,seed,evaluations,best,error,seconds,"
                    + "evaluations_to_target,feasible,hypervolume,optima_found",
                "s0,p0,,,2,1,0,1000,-1,0,0,,,,",
                "s0,p0,,,2,2,1,1000,2,3,0,,,,",
                "s1,p0,,,2,1,0,1000,0.30000000000000004,1.3,0,,,,",
            ],
            File.ReadAllLines(Folder["runs.csv"]));
    }

    [Fact]
    public void Names_stay_text_in_every_format()
    {
        var problem = Rows.Problem() with { Name = "[a|<b>]\u001b" };
        var results = StudyResults.Of(Rows.Of(problem, 0, 1).Select(row => row with { Solver = """=SUM(1,"2")&\input{x}_%""" }));
        StudyFiles.WriteCsv(Folder.Root, results);
        StudyFiles.WriteTables(Folder.Root, results.Comparison);
        Assert.StartsWith(""""
            "'=SUM(1,""2"")&\input{x}_%",
            """", File.ReadAllLines(Folder["runs.csv"])[1], StringComparison.Ordinal);
        Assert.Contains(@"| \[a\|\<b\>\]? 2-D |", File.ReadAllText(Folder["comparison.md"]), StringComparison.Ordinal);
        Assert.Contains(
            @"\&\textbackslash{}input\{x\}\_\%", File.ReadAllText(Folder["comparison.tex"]), StringComparison.Ordinal);
        Assert.DoesNotContain(@"\input", File.ReadAllText(Folder["comparison.tex"]), StringComparison.Ordinal);
        Assert.DoesNotContain('\u001b', results.Comparison.Details().ToPlainText());
    }

    [Fact]
    public void Coco_files_agree_with_the_rows()
    {
        var rows = Run("""
            problems: [{ builtin: bbob, function: 1, instance: 1..2, dimension: [2, 3] }, { builtin: sphere, dimension: 2 }]
            solvers: { ../it's: { islands: cmaes } }
            stop: { error: 1e-8 }
            runs: 1
            seed: 1
            """).Rows;
        var folder = Assert.Single(CocoFolder.Write(Folder["coco"], rows));
        Assert.Equal(Folder["coco/_._it_s"], folder);

        var info = File.ReadAllLines(Path.Combine(folder, "bbobexp_f1.info"));
        Assert.Equal(6, info.Length);
        Assert.StartsWith(
            "suite = 'bbob', funcId = 1, DIM = 3, Precision = 1.000e-08, algId = '_._it_s', ", info[3], StringComparison.Ordinal);
        Assert.Matches(
            $@"^data_f1/bbobexp_f1_DIM3\.dat, 1:{rows[1].Evaluations}\|\d\.\de-\d\d, 2:{rows[3].Evaluations}\|\d\.\de-\d\d$",
            info[5]);

        foreach (var kind in new[] { "dat", "tdat" })
        {
            var lines = File.ReadAllLines(Path.Combine(folder, $"data_f1/bbobexp_f1_DIM3.{kind}"));
            Assert.Contains("Fopt (7.948000000000e+01)", lines[0], StringComparison.Ordinal);
            Assert.Equal(2, lines.Count(line => line[0] == '%'));
            var first = lines.Skip(1).TakeWhile(line => line[0] != '%')
                .Select(line => line.Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture)).ToArray())
                .ToArray();
            Assert.Equal((1, rows[1].EvaluationsToTarget.Value), (first[0][0], first.First(row => row[2] <= 1e-8)[0]));
            Assert.All(
                first.Zip(first.Skip(1)), pair => Assert.True(pair.First[0] < pair.Second[0] && pair.First[2] >= pair.Second[2]));
            Assert.All(first, row => Assert.Equal(row[4] - 79.48, row[2], 1e-7));
        }
    }

    [Fact]
    public void Coco_export_says_when_no_run_is_on_bbob() =>
        Assert.Throws<InputException>(() => CocoFolder.Write(Folder.Root, Rows.Of(Rows.Problem(), 0, 1)));
}
