using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Islands.Problems.Outputs;

/// <summary>Reads a log of any size backwards, since what is wanted is the last of its kind.</summary>
internal static partial class TextFromEnd
{
    private const int BlockBytes = 4 << 20;

    /// <summary>Neighbouring blocks share this much, so that a match of several lines is whole in one of them.</summary>
    private const int OverlapBytes = 64 << 10;

    /// <summary>Blocks of whole lines that end in line feeds alone and have no colour codes, the last block first.</summary>
    public static IEnumerable<string> Blocks(string path)
    {
        using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
        var length = RandomAccess.GetLength(file);
        for (long end = length, start = length; start > 0; end = start + OverlapBytes)
        {
            start = Math.Max(0, end - BlockBytes);
            var bytes = new byte[end - start];
            var count = RandomAccess.Read(file, bytes, start);
            yield return Decode(bytes.AsSpan(0, count), isFirst: start == 0, isLast: end == length);
        }
    }

    /// <summary>The lines of the last block that are not blank, the last line first.</summary>
    public static IEnumerable<string> Lines(string path) =>
        Blocks(path).Take(1).SelectMany(block => block.Split('\n').Reverse()).Where(line => !string.IsNullOrWhiteSpace(line));

    private static string Decode(ReadOnlySpan<byte> bytes, bool isFirst, bool isLast)
    {
        bytes = isFirst ? bytes : bytes[(bytes.IndexOfAny("\r\n"u8) + 1)..];
        bytes = isLast ? bytes : bytes[..(bytes.LastIndexOfAny("\r\n"u8) + 1)];
        var encoding = bytes switch
        {
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1,
        };
        var text = ColourCode().Replace(encoding.GetString(bytes).TrimStart('\uFEFF'), "");
        return text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    [GeneratedRegex(@"\e\[[0-9;]*[mK]")]
    private static partial Regex ColourCode();
}
