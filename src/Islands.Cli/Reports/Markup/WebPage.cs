using Islands.Runtime;

namespace Islands.Cli.Reports.Markup;

/// <summary>
/// A report or a view of the dashboard. Each outermost part of its body has an id, by which the dashboard renews it.
/// </summary>
internal sealed record WebPage(string Title, Html Body)
{
    private static readonly Lazy<string> Style = new(() => Asset("report.css").Replace("\n", ""));

    /// <summary>The whole file. It fetches nothing, and only the dashboard's may run a script.</summary>
    public string ToDocument(Html? scripted = null)
    {
        var style = Html.Empty;
        style.AppendLiteral(Style.Value);
        var scripts = Html.If(scripted is not null, $"; script-src 'self'; connect-src 'self'");
        Html policy = $"default-src 'none'; style-src 'unsafe-inline'; img-src data:{scripts}";
        return Html.Of($"""
            <!doctype html>
            <html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <title>{Title} · Islands</title><link rel="icon" href="data:,"><style>{style}</style>
            <body><main>{Body}</main>{scripted ?? Html.Empty}</body></html>

            """).ToString();
    }

    public static string Asset(string name) => EmbeddedText.Find(typeof(WebPage).Assembly, name)!;
}
