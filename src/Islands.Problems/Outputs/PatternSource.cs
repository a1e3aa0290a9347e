using System.Text.RegularExpressions;
using Islands.Core.Options;

namespace Islands.Problems.Outputs;

/// <summary>The first group of a pattern's last match.</summary>
internal sealed class PatternSource : OutputSource
{
    private static readonly TimeSpan MatchLimit = TimeSpan.FromSeconds(30);

    private readonly Regex _pattern;
    private readonly string? _label;

    private PatternSource(string name, string? file, string pattern, string? label)
        : base(name, file)
    {
        _pattern = new Regex(pattern, RegexOptions.Multiline | RegexOptions.CultureInvariant, MatchLimit);
        _label = label;
    }

    public bool HasGroup => _pattern.GetGroupNumbers().Length > 1;

    /// <exception cref="RegexParseException">The pattern is wrong.</exception>
    public static PatternSource Of(string name, string? file, string pattern) => new(name, file, pattern, label: null);

    /// <summary>
    /// The word after "name =" or "name:", without the punctuation that ends it. A unit or a decimal comma stays a part of the
    /// word, so that 4.7k is never read as 4.7, nor 1,5 as 1.
    /// </summary>
    public static PatternSource Labelled(string name, string? file) => new(
        name,
        file,
        $"""{Regex.Escape(name)}(?<!(?:\w[.-]?|--){Regex.Escape(name)})["']?[ \t]*[=:][ \t]*"""
            + @"(\S*?)(?=[.,]?(?:\s|$)|,(?![\d.+-])|[;)\]}])",
        name);

    protected override string Find(string path)
    {
        try
        {
            foreach (var block in TextFromEnd.Blocks(path))
            {
                if (_pattern.Matches(block) is [.., var last])
                {
                    return last.Groups.Values.Skip(1).FirstOrDefault(group => group.Success)?.Value ?? "";
                }
            }
        }
        catch (RegexMatchTimeoutException)
        {
            throw new MissingOutputException($"its pattern took more than {MatchLimit.TotalSeconds} s to search {Place}");
        }

        throw new MissingOutputException(_label is null
            ? $"nothing in {Place} matches {Spelling.Quote(_pattern.ToString())}"
            : $"{Place} has no '{_label} =' or '{_label}:'");
    }

    protected override string AdviceFor(string text) =>
        _label is not null && text.Any(char.IsAsciiDigit) ? " A 'pattern' can pick the number out." : "";
}
