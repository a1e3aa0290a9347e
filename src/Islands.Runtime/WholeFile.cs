namespace Islands.Runtime;

/// <summary>Replaces a text file in one step, so that a kill or a full disk never leaves half of one.</summary>
internal static class WholeFile
{
    public static string Write(string path, string text) => Write(path, file => file.Write(text));

    /// <returns>The path.</returns>
    public static string Write(string path, Action<TextWriter> write)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var draft = $"{path}.{Environment.ProcessId}.part";
        try
        {
            using (var file = new StreamWriter(draft) { NewLine = "\n" })
            {
                write(file);
            }

            File.Move(draft, path, overwrite: true);
            return path;
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
