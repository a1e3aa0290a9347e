using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Islands.Runtime.Jobs.Documents;

/// <summary>Reads text as people save it: UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, or Windows-1252.</summary>
internal static partial class TextFile
{
    /// <exception cref="InputException">The file is missing, unreadable or too large.</exception>
    public static string Read(string path) => Decode(ReadBytes(path, Limits.FileBytes), path);

    /// <exception cref="InputException">The file is missing, unreadable or too large.</exception>
    public static byte[] ReadBytes(string path, int most)
    {
        try
        {
            // The path may be a pipe, whose length is not known beforehand.
            using var file = File.OpenRead(path);
            using var bytes = new MemoryStream();
            var buffer = new byte[1 << 16];
            while (file.Read(buffer) is > 0 and var count)
            {
                bytes.Write(buffer, 0, count);
                if (bytes.Length > most)
                {
                    throw new InputException($"{path}: The file is larger than the limit of {most >> 20} MB.");
                }
            }

            return bytes.ToArray();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = Directory.Exists(path) ? "This is a folder, not a file."
                : failure is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? "There is no such file."
                : failure.Message;
            throw new InputException($"{path}: {cause}");
        }
    }

    /// <exception cref="InputException">It is in none of those encodings.</exception>
    public static string Decode(byte[] bytes, string path)
    {
        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : null,
        };
        var text = encoding?.GetString(bytes) ?? DecodeLineByLine(bytes, path);

        // Text pasted from a web page brings no-break spaces, and old editors end a file with Ctrl-Z.
        return text.TrimStart('\uFEFF').TrimEnd('\u001A').Replace('\u00A0', ' ')
            .Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    /// <summary>A file that two editors have saved may have lines in UTF-8 and lines in Windows-1252.</summary>
    private static string DecodeLineByLine(ReadOnlySpan<byte> bytes, string path)
    {
        var western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        var lines = new List<string>();
        foreach (var range in bytes.Split((byte)'\n'))
        {
            var line = bytes[range];
            var content = line.IndexOf((byte)'#') is >= 0 and var comment ? line[..comment] : line;
            if (!Utf8.IsValid(content) && NotWestern().IsMatch(Encoding.Latin1.GetString(content)))
            {
                throw new InputException(
                    $"{path}:{lines.Count + 1}: This line is neither UTF-8 nor Windows-1252 text. Save the file as UTF-8.");
            }

            lines.Add((Utf8.IsValid(content) ? Encoding.UTF8 : western).GetString(line));
        }

        return string.Join('\n', lines);
    }

    // Words of other code pages come out as runs of accented letters, or as bytes that Windows-1252 does not have.
    [GeneratedRegex(@"[\x80-\x9F\xA1-\xFF]{3}|[\x81\x8D\x8F\x90\x9D]|[\xC2\xC3][\x80-\xBF]")]
    private static partial Regex NotWestern();
}
