using System.Text;
using Islands.Analysis.Statistics;
using Islands.Runtime.Studies;
using static System.FormattableString;

namespace Islands.Runtime.Export;

/// <summary>Writes runs on bbob as the files that COCO's post-processor cocopp reads, in one folder for each solver.</summary>
internal static class CocoFolder
{
    private const int StepsPerDecade = 20;
    private const string Figure = "+0.000000000e+00;-0.000000000e+00";

    private static readonly string Producer = $"Islands {typeof(CocoFolder).Assembly.GetName().Version!.ToString(3)}";
    private static readonly int[] RoundFactors = [1, 2, 5];
    private static readonly int[] KnownDimensions = [2, 3, 5, 10, 20, 40];

    /// <summary>What to tell the user if cocopp will not read these runs, or null.</summary>
    public static string? WarningFor(IEnumerable<StudyRow> rows) =>
        rows.Where(row => row.Problem.Builtin == "bbob").Select(row => row.Problem.Dimension).Except(KnownDimensions).Order()
            .ToArray() is [_, ..] others
            ? $"cocopp knows only the dimensions {string.Join(", ", KnownDimensions)}, "
                + $"and crashes on {string.Join(", ", others)}."
            : null;

    /// <returns>The solvers' folders.</returns>
    /// <exception cref="InputException">No run is on bbob.</exception>
    public static IReadOnlyList<string> Write(string folder, IEnumerable<StudyRow> rows)
    {
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var written = new List<string>();
        var onBbob = rows.Where(row => row is { Problem.Builtin: "bbob", Trace.Values.Length: > 0 });
        foreach (var runs in onBbob.GroupBy(row => row.Solver))
        {
            // cocopp puts the name into paths, HTML and LaTeX, so it keeps only what is safe in all of them.
            var plain = string.Concat(
                runs.Key.Select((c, i) => char.IsAsciiLetterOrDigit(c) || (i > 0 && c is '-' or '.') ? c : '_'));
            var name = Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? plain : $"{plain}-{n}").First(names.Add);
            written.Add(Path.Combine(folder, name));
            foreach (var function in runs.GroupBy(run => run.Problem.Function))
            {
                var entries = function.GroupBy(run => run.Problem.Dimension).OrderBy(size => size.Key);
                var info = string.Concat(entries.Select(entry => WriteEntry(written[^1], name, [.. entry])));
                WholeFile.Write(Path.Combine(written[^1], $"bbobexp_f{function.Key}.info"), info);
            }
        }

        return written.Count > 0
            ? written
            : throw new InputException("The format coco holds runs on 'builtin: bbob', and there are none here.");
    }

    /// <summary>Writes the data files of one function and dimension, and returns their three lines for the .info file.</summary>
    private static string WriteEntry(string folder, string solver, StudyRow[] runs)
    {
        var (function, dimension) = (runs[0].Problem.Function, runs[0].Problem.Dimension);
        var stem = $"data_f{function}/bbobexp_f{function}_DIM{dimension}";
        WholeFile.Write(
            Path.Combine(folder, stem + ".dat"), file => Array.ForEach(runs, run => file.Write(Block(run, ByError(run)))));
        WholeFile.Write(
            Path.Combine(folder, stem + ".tdat"), file => Array.ForEach(runs, run => file.Write(Block(run, ByTime(run)))));
        var ends = runs.Select(run =>
            Invariant($"{run.Problem.Instance}:{run.Evaluations}|{ErrorOf(run, run.Trace.Values[^1]):0.0e+00}"));

        // cocopp misreads the keys that follow an empty text, so only the last may be empty.
        return $"suite = 'bbob', funcId = {function}, DIM = {dimension}, Precision = 1.000e-08, algId = '{solver}', "
            + $"coco_version = '{Producer}', logger = 'bbob', data_format = 'bbob-new2', settings = ''\n"
            + $"% {Producer}\n"
            + $"{stem}.dat, {string.Join(", ", ends)}\n";
    }

    /// <summary>The trace holds the first evaluation to reach each of COCO's levels, and further rows do no harm.</summary>
    private static IEnumerable<(long Evaluations, double Best)> ByError(StudyRow run) =>
        run.Trace.Evaluations.Zip(run.Trace.Values);

    /// <summary>The trace also holds the last improvement in each twentieth of a decade of evaluations.</summary>
    private static IEnumerable<(long Evaluations, double Best)> ByTime(StudyRow run)
    {
        var steps = Enumerable.Range(0, 16 * StepsPerDecade).Select(k => (long)RunningTimes.PowerOfTen(k, StepsPerDecade));
        var multiples = from decade in Enumerable.Range(0, 16)
                        from factor in RoundFactors
                        select run.Problem.Dimension * factor * (long)RunningTimes.PowerOfTen(decade, 1);
        return from time in steps.TakeWhile(IsInRun).Union(multiples.TakeWhile(IsInRun)).Order()
               let place = Array.BinarySearch(run.Trace.Evaluations, time)
               where place != ~0
               select (time, run.Trace.Values[place < 0 ? ~place - 1 : place]);

        bool IsInRun(long time) => time < run.Evaluations;
    }

    private static StringBuilder Block(StudyRow run, IEnumerable<(long Evaluations, double Best)> points)
    {
        var block = new StringBuilder(Invariant(
            $"% f evaluations | g evaluations | best noise-free fitness - Fopt ({run.Problem.Optimum:0.000000000000e+00})"));
        block.Append(" + sum g_i+ | measured fitness | best measured fitness or single-digit g-values | x1 | x2...\n");
        var beforeTheEnd = points.Where(point => point.Evaluations < run.Evaluations);
        foreach (var (time, best) in beforeTheEnd.Append((run.Evaluations, run.Trace.Values[^1])))
        {
            block.Append(Invariant($"{time} 0 {Text(ErrorOf(run, best))} {Text(best)} {Text(best)}\n"));
        }

        return block;
    }

    private static string Text(double number) => number.ToString(Figure, System.Globalization.CultureInfo.InvariantCulture);

    private static double ErrorOf(StudyRow run, double value) => Math.Max(0, run.Problem.ErrorOf(value)!.Value);
}
