using System.Text;

namespace Islands.Problems.Programs;

/// <summary>
/// The words that a program prints before its first answer. They could also be a complaint in place of that answer, so they are
/// in doubt unless the program had not read its point yet, or has been seen to go on after such words.
/// </summary>
internal sealed class Banner
{
    private const int MostLines = 10_000;

    /// <summary>A banner that was new this often has a part that always changes.</summary>
    private const int EnoughToTrust = 3;

    private readonly HashSet<string> _known = [];
    private readonly List<string> _lines = [];
    private int _doubtsCleared;

    public bool IsInDoubt { get; private set; }

    public byte[]? FirstLine { get; private set; }

    public byte[]? LastLine { get; private set; }

    /// <summary>Takes a line unless it is an answer, or an attempt at one.</summary>
    public bool TryPass(ReadOnlySpan<byte> line, bool isPointUnread)
    {
        if (line.Length > LineBuffer.LongestLine || _lines.Count == MostLines
            || NumberLine.Read(line, []) > 0 || NumberLine.HasCommas(line))
        {
            return false;
        }

        // Dates and process ids differ from one start to the next.
        var letters = string.Concat(Encoding.Latin1.GetString(line).Where(char.IsLetter).Take(100));
        _lines.Add(letters);
        IsInDoubt |= !isPointUnread && !_known.Contains(letters) && _doubtsCleared < EnoughToTrust;
        if (line.ContainsAnyExcept(" \t\r"u8))
        {
            LastLine = line.ToArray();
            FirstLine ??= LastLine;
        }

        return true;
    }

    /// <summary>An answer has followed. Returns whether there was doubt.</summary>
    public bool Confirm()
    {
        _known.UnionWith(_lines.Take(MostLines - _known.Count));
        _doubtsCleared += IsInDoubt ? 1 : 0;
        return IsInDoubt;
    }

    /// <summary>Gets ready for another start of the program.</summary>
    public void Reset()
    {
        _lines.Clear();
        IsInDoubt = false;
        FirstLine = null;
        LastLine = null;
    }
}
