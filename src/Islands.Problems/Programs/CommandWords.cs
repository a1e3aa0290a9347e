using System.Text;

namespace Islands.Problems.Programs;

/// <summary>The words of a command, and the program that the first one names.</summary>
internal static class CommandWords
{
    private const UnixFileMode Executable = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    /// <summary>Splits at spaces outside single or double quotes. Null if a quote is left open.</summary>
    public static string[]? Split(string command)
    {
        var words = new List<string>();
        StringBuilder? word = null;
        char? quote = null;
        foreach (var c in command + " ")
        {
            if (quote is null && char.IsWhiteSpace(c))
            {
                if (word is not null)
                {
                    words.Add(word.ToString());
                }

                word = null;
                continue;
            }

            word ??= new StringBuilder();
            if (c == quote || (quote is null && c is ('"' or '\'')))
            {
                quote = quote is null ? c : null;
            }
            else
            {
                word.Append(c);
            }
        }

        return quote is null ? [.. words] : null;
    }

    /// <summary>
    /// The file of a program: a path starts in the folder, and a bare name is looked for on the PATH, then in the folder.
    /// </summary>
    public static string? Locate(string program, string folder)
    {
        string[] places = IsPath(program)
            ? [folder]
            : [.. (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator), folder];
        string[] endings = OperatingSystem.IsWindows() ? [".exe", ".cmd", ".bat", ""] : [""];
        var files = places.SelectMany(place => endings.Select(ending => Path.Combine(place, program + ending)))
            .Select(file => Path.GetFullPath(file, folder))
            .Where(File.Exists)
            .ToArray();
        return Array.Find(files, IsExecutable) ?? files.FirstOrDefault();
    }

    public static bool IsPath(string word) => Path.GetFileName(word) != word;

    public static bool IsExecutable(string file) => OperatingSystem.IsWindows() || (File.GetUnixFileMode(file) & Executable) != 0;
}
