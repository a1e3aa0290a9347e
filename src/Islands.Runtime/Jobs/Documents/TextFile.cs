using System.Text;
using System.Text.Unicode;

namespace Islands.Runtime.Jobs.Documents;

/// <summary>Reads text as people save it: UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, or Windows-1252.</summary>
internal static class TextFile
{
    /// <exception cref="InputException">The file is missing, unreadable or too large.</exception>
    public static string Read(string path)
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
                if (bytes.Length > Limits.FileBytes)
                {
                    throw new InputException($"{path}: The file is larger than the limit of {Limits.FileBytes >> 20} MB.");
                }
            }

            return Decode(bytes.ToArray());
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = Directory.Exists(path) ? "This is a folder, not a file."
                : failure is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? "There is no such file."
                : failure.Message;
            throw new InputException($"{path}: {cause}");
        }
    }

    private static string Decode(byte[] bytes)
    {
        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(bytes) || bytes is [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };

        // Text pasted from a web page brings no-break spaces, and old editors end a file with Ctrl-Z.
        return encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A').Replace('\u00A0', ' ')
            .Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }
}
