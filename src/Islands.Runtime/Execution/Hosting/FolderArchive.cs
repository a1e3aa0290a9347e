using System.IO.Compression;
using Islands.Problems.Programs;
using Islands.Runtime.Jobs;

namespace Islands.Runtime.Execution.Hosting;

/// <summary>Packs an evaluation's folder, which has to cross the wire and lie in the store, up to a cap.</summary>
internal static class FolderArchive
{
    public const int LargestBytes = 32 << 20;

    private const int MostFiles = 10_000;

    /// <summary>Of longer standard output or error, the end is kept.</summary>
    private const int LongestLog = 4 << 20;

    private static readonly EnumerationOptions WithoutLinks =
        new() { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint };

    /// <summary>Takes the logs, and then the smallest files first.</summary>
    /// <param name="folder">What to pack.</param>
    /// <param name="note">Writes the note about the evaluation, given the paths of the files that were left out.</param>
    public static (byte[] Archive, bool IsWhole) Of(string folder, Func<List<string>, string> note)
    {
        var files = new DirectoryInfo(folder).EnumerateFiles("*", WithoutLinks)
            .Select(file => (File: file, Name: Path.GetRelativePath(folder, file.FullName).Replace('\\', '/')))
            .Where(entry => entry.Name != JobFolder.EvaluationNoteName)
            .OrderBy(entry => IsLog(entry.Name) ? -1 : entry.File.Length);
        var leftOut = new List<string>();
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            var (room, count) = ((long)LargestBytes, 0);
            foreach (var (file, name) in files)
            {
                var length = IsLog(name) ? Math.Min(file.Length, LongestLog) : file.Length;
                var isAdded = length <= room && count++ < MostFiles && TryAdd(zip, file, name, length);
                room -= isAdded ? length : 0;
                if (!isAdded || length < file.Length)
                {
                    leftOut.Add(isAdded ? $"the start of {name}" : name);
                }
            }

            using var writer = new StreamWriter(zip.CreateEntry(JobFolder.EvaluationNoteName).Open());
            writer.Write(note(leftOut));
        }

        return (bytes.ToArray(), leftOut.Count == 0);
    }

    private static bool IsLog(string name) => name is ProcessLogs.OutputName or ProcessLogs.ErrorsName;

    private static bool TryAdd(ZipArchive zip, FileInfo file, string name, long length)
    {
        const int RegularFile = 0x8000;
        try
        {
            // A pipe has no length, and opening it would wait for a writer.
            using var source = length == 0 ? Stream.Null : file.OpenRead();
            source.Position = file.Length - length;
            var entry = zip.CreateEntry(name, CompressionLevel.Fastest);
            if (!OperatingSystem.IsWindows())
            {
                entry.ExternalAttributes = (RegularFile | (int)(file.UnixFileMode | UnixFileMode.UserRead)) << 16;
            }

            using var target = entry.Open();
            source.CopyTo(target);
            return true;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
