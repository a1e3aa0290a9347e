namespace Islands.Runtime.Jobs;

internal enum SubmissionKind
{
    Job,
    Study,
}

/// <summary>A job or a study as it is stored and sent to nodes: all that is needed to open it again, anywhere.</summary>
/// <param name="Kind">Which of the two it is.</param>
/// <param name="Text">
/// The file as JSON with its own keys, with nothing left to chance or to a later release: overrides applied, the seed drawn,
/// start points read, and for a job the default ensemble written out.
/// </param>
/// <param name="Folder">The absolute path of the folder that held the file. Relative paths start there, on that machine.</param>
/// <param name="Files">What another machine needs, by relative path with forward slashes.</param>
internal sealed record Submission(SubmissionKind Kind, string Text, string Folder, IReadOnlyList<Attachment> Files);

internal sealed record Attachment(string Path, byte[] Contents, bool IsExecutable);
