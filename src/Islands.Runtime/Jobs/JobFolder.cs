using System.IO.Enumeration;
using System.Security.Cryptography;
using System.Text;
using Islands.Core.Options;
using Islands.Problems.Programs;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Jobs;

/// <summary>Where a job's relative paths start, and the files that travel with it.</summary>
/// <param name="path">The folder on this machine.</param>
/// <param name="stored">The submission that is being opened again, whose files were collected when it was first read.</param>
internal sealed class JobFolder(string path, Submission? stored = null)
{
    /// <summary>Marks the folder of a run, which never travels with a job.</summary>
    public const string RunDatabaseName = "run.db";

    /// <summary>Marks the kept folder of an evaluation, which never travels either.</summary>
    public const string EvaluationNoteName = "islands.json";

    private readonly SortedDictionary<string, Attachment> _files = new(StringComparer.Ordinal);
    private long _bytes;

    public string Root { get; } = Path.GetFullPath(path);

    public Submission? Stored => stored;

    public IReadOnlyList<Attachment> Files => stored?.Files ?? [.. _files.Values];

    public static JobFolder Holding(string file) => new(Path.GetDirectoryName(Path.GetFullPath(file))!);

    /// <summary>The folder in which files travel that the job names by this path, which may lead anywhere.</summary>
    public static string AttachmentFolderFor(string written) =>
        $".islands/{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(written)), 0, 8)}/";

    /// <summary>
    /// Attaches what an item of <c>files</c> names: a file, a folder, or a pattern with *, ? and **. Gives their paths.
    /// </summary>
    public IReadOnlyList<string> AttachListed(DocumentNode item, Faults faults)
    {
        if (item.Text("files", faults) is not { } written)
        {
            return [];
        }

        var pattern = Relative(written.Replace('\\', '/'));
        if (pattern is null || (pattern != "." && !Attachments.IsInside(pattern)))
        {
            faults.Add(item, $"{Spelling.Quote(written)} is outside the job's folder. Move it there, or link to it from there.");
            return [];
        }

        if (stored is not null)
        {
            return [pattern];
        }

        try
        {
            string[] found =
            [
                .. Matches(Root, pattern.Split('/')).Select(Relative).OfType<string>().Distinct()
                    .Take(Limits.AttachedFiles + 1),
            ];
            if (found.Length == 0)
            {
                faults.Add(item, $"No file matches {Spelling.Quote(written)} in '{Root}'.{Suggestion(pattern)}");
            }
            else if (!found.All(file => TryAttach(file, Path.Combine(Root, file))))
            {
                faults.Add(
                    item,
                    $"The job's files are over the limit of {Limits.AttachedFiles} files or {Limits.AttachedBytes >> 20} MB. "
                    + "Put large data on every machine, and give the program its absolute path.");
            }

            return [.. found.Order(StringComparer.Ordinal)];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            faults.Add(item, $"{Spelling.Quote(written)} cannot be read: {failure.Message}");
            return [];
        }
    }

    /// <summary>
    /// Attaches the file in this folder that a command's word names, as in <c>model.py</c> or <c>--mesh=wing.msh</c>.
    /// </summary>
    /// <param name="word">The word.</param>
    /// <param name="isWritten">Tells the files that each evaluation writes for itself, which are passed over.</param>
    public string? AttachNamed(string word, Func<string, bool> isWritten)
    {
        string[] candidates = [word, word[(word.IndexOf('=', StringComparison.Ordinal) + 1)..]];
        var file = candidates.Where(name => !Path.IsPathRooted(name)).Select(Relative)
            .OfType<string>()
            .FirstOrDefault(name => Attachments.IsInside(name) && !isWritten(name) && File.Exists(Path.Combine(Root, name)));
        try
        {
            // Nobody asked for this file to travel, so one that cannot is no reason to refuse the job.
            if (file is not null && stored is null)
            {
                TryAttach(file, Path.Combine(Root, file));
            }

            return file;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Attaches a file from anywhere under a name. False if that would pass the limits.</summary>
    public bool TryAttach(string name, string source)
    {
        if (_files.ContainsKey(name))
        {
            return true;
        }

        var file = (FileInfo?)File.ResolveLinkTarget(source, returnFinalTarget: true) ?? new FileInfo(source);
        if (_files.Count == Limits.AttachedFiles || _bytes + file.Length > Limits.AttachedBytes)
        {
            return false;
        }

        // A pipe has no length, and opening it would wait for a writer.
        _files[name] = new Attachment(name, file.Length == 0 ? [] : File.ReadAllBytes(source), CommandWords.IsExecutable(source));
        _bytes += file.Length;
        return true;
    }

    private static IEnumerable<string> Matches(string path, string[] pattern) => pattern switch
    {
        [] when File.Exists(path) => [path],
        _ when !Directory.Exists(path) => [],
        [] or ["**"] => Children(path).SelectMany(child => Matches(child, [])),
        ["**", .. var rest] => Matches(path, rest).Concat(Children(path).SelectMany(child => Matches(child, pattern))),
        [var name, .. var rest] when Path.Exists(Path.Combine(path, name)) => Matches(Path.Combine(path, name), rest),
        [var name, .. var rest] => Children(path)
            .Where(child => FileSystemName.MatchesSimpleExpression(name, Path.GetFileName(child), ignoreCase: false))
            .SelectMany(child => Matches(child, rest)),
    };

    /// <summary>
    /// What a folder holds, apart from hidden files, caches, run folders, and links to folders, which may form loops.
    /// </summary>
    private static IEnumerable<string> Children(string folder) =>
        from child in new DirectoryInfo(folder).EnumerateFileSystemInfos()
        where child.Name is not (['.', ..] or "__pycache__")
        where child is FileInfo
            || (child.LinkTarget is null && !HoldsResults(child.FullName))
        select child.FullName;

    private static bool HoldsResults(string folder) =>
        File.Exists(Path.Combine(folder, RunDatabaseName))
        || (File.Exists(Path.Combine(folder, EvaluationNoteName)) && File.Exists(Path.Combine(folder, ProcessLogs.OutputName)));

    private string? Relative(string file) => file.Length == 0 || file.Contains('\0', StringComparison.Ordinal)
        ? null
        : Path.GetRelativePath(Root, Path.GetFullPath(file, Root)).Replace(Path.DirectorySeparatorChar, '/').TrimEnd('/');

    private string Suggestion(string pattern)
    {
        var folder = Path.GetDirectoryName(Path.Combine(Root, pattern));
        string[] names = Directory.Exists(folder)
            ? [.. Children(folder).Take(Limits.AttachedFiles).Select(Relative).OfType<string>()]
            : [];
        return Spelling.Close(pattern, names) is { } name ? $" Did you mean {Spelling.Quote(name)}?" : "";
    }
}
