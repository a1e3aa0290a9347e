using Islands.Core.Contracts;
using Islands.Core.State;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Jobs;

internal enum SubmissionKind
{
    Job,
    Study,
}

/// <summary>A job or a study as it is stored and sent to nodes: all that is needed to open it again, anywhere.</summary>
/// <param name="Kind">Which of the two it is.</param>
/// <param name="Text">
/// The file as JSON with its own keys: overrides applied, the seed drawn, start points read, and for a job the default ensemble
/// written out. It tells whether a folder holds the run that is asked for, so other defaults stay out of it.
/// </param>
/// <param name="Folder">The absolute path of the folder that held the file. Relative paths start there, on that machine.</param>
/// <param name="Files">What another machine needs, by relative path with forward slashes.</param>
/// <param name="Format">The first release stored none, which reads as 1.</param>
/// <param name="Defaults">What the text left to the release that read it. Null in format 1.</param>
internal sealed record Submission(
    SubmissionKind Kind, string Text, string Folder, IReadOnlyList<Attachment> Files, int Format = 1,
    StoredDefaults? Defaults = null)
{
    public const int CurrentFormat = 2;

    /// <summary>The default budget of format 1, which did not store it.</summary>
    public const long Format1EvaluationsPerVariable = 10_000;

    /// <summary>
    /// For each problem, the evaluations that <c>reuse</c> found, packed. Their sources need not be there later.
    /// </summary>
    public IReadOnlyList<byte[]>? Known { get; init; }

    public static byte[] Pack(IEnumerable<Evaluation> known) => StateCodec.Save(state =>
    {
        foreach (var evaluation in known)
        {
            Evaluation.Persist(state, evaluation);
        }
    });

    public Evaluation[] KnownFor(int problem)
    {
        var known = new List<Evaluation>();
        StateCodec.Restore(Known?[problem], state =>
        {
            while (state.HasMore)
            {
                known.Add(Evaluation.Persist(state, null)!);
            }
        });
        return [.. known];
    }

    public static Submission Of(SubmissionKind kind, DocumentNode file, JobFolder folder, StoredDefaults defaults) =>
        new(kind, file.ToJson(), folder.Root, folder.Files, CurrentFormat, defaults);

    /// <exception cref="InputException">It is of a later release, or damaged.</exception>
    public DocumentNode Parse(Faults faults)
    {
        var noun = Kind == SubmissionKind.Job ? "job" : "study";
        return Format > CurrentFormat
            ? throw new InputException(
                $"This {noun} was stored by a later release of Islands ({noun} format {Format}). Use that release.")
            : Document.Parse(Text, $"the stored {noun}", faults, hasLines: false);
    }

    /// <summary>The stop rules, with the stored default budget where they would otherwise take another.</summary>
    public StopOptions WithDefaultBudget(StopOptions stop, int dimension)
    {
        var stored = (Defaults?.EvaluationsPerVariable ?? Format1EvaluationsPerVariable) * dimension;
        var takesDefault = stop is { Evaluations: null, EvaluationsPerVariable: null } && stop.BudgetFor(dimension) is not null;
        return takesDefault && stop.BudgetFor(dimension) != stored ? stop with { Evaluations = stored } : stop;
    }
}

internal sealed record Attachment(string Path, byte[] Contents, bool IsExecutable);
