using Islands.Core.Options;

namespace Islands.Runtime.Jobs;

/// <summary>Puts a submission's files on this machine.</summary>
internal static class Attachments
{
    /// <summary>Whether a relative path, joined to a folder on any system, stays inside that folder.</summary>
    public static bool IsInside(string path) =>
        !path.AsSpan().ContainsAny('\\', '\0')
        && !(OperatingSystem.IsWindows() && path.Contains(':', StringComparison.Ordinal))
        && path.Split('/').All(name => name.AsSpan().ContainsAnyExcept(". "));

    /// <summary>Writes the files into a folder, which is made if needed. Older files of the same names are replaced.</summary>
    /// <exception cref="InputException">A path would lead out of the folder. Nothing has been written.</exception>
    public static void Unpack(this Submission submission, string folder)
    {
        if (submission.Files.FirstOrDefault(file => !IsInside(file.Path) || PassesLink(folder, file.Path)) is { } escape)
        {
            throw new InputException($"The job's file {Spelling.Quote(escape.Path)} would be written outside its folder.");
        }

        Directory.CreateDirectory(folder);
        foreach (var file in submission.Files)
        {
            var path = Path.Combine(folder, file.Path);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);

            // A new file, so that a link in its place is not followed and a program that is running is not overwritten.
            File.Delete(path);
            File.WriteAllBytes(path, file.Contents);
            if (file.IsExecutable && !OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(path, File.GetUnixFileMode(path) | UnixFileMode.UserExecute);
            }
        }
    }

    private static bool PassesLink(string folder, string path) =>
        Path.GetDirectoryName(path) is { Length: > 0 } parent
        && (new DirectoryInfo(Path.Combine(folder, parent)).LinkTarget is not null || PassesLink(folder, parent));
}
