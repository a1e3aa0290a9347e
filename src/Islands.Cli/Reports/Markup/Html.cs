using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using Islands.Cli.Terminal;

namespace Islands.Cli.Reports.Markup;

/// <summary>
/// Markup, written as an interpolated string. Every string in a hole is escaped, so users' names can only be text.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Html
{
    private readonly StringBuilder _markup;

    public Html(int literalLength = 0, int formattedCount = 0) =>
        _markup = new StringBuilder(literalLength + (8 * formattedCount));

    public static Html Empty => new();

    public bool IsEmpty => _markup.Length == 0;

    public static Html Of(Html markup) => markup;

    public static Html If(bool condition, Html markup) => condition ? markup : Empty;

    public static Html Each<T>(IEnumerable<T> items, Func<T, Html> write)
    {
        var all = Empty;
        foreach (var item in items)
        {
            all.Add(write(item));
        }

        return all;
    }

    public void Add(Html markup) => _markup.Append(markup._markup);

    public void AppendLiteral(string markup) => _markup.Append(markup);

    public void AppendFormatted(Html markup) => Add(markup);

    public void AppendFormatted(string? text) => _markup.Append(WebUtility.HtmlEncode(PlainText.Of(text ?? "")));

    public void AppendFormatted(long number) => _markup.Append(number.ToString(CultureInfo.InvariantCulture));

    public void AppendFormatted(double number, string format) =>
        _markup.Append(number.ToString(format, CultureInfo.InvariantCulture));

    public override string ToString() => _markup.ToString();
}
