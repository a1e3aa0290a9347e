using System.Security.Cryptography;
using System.Text;
using Islands.Runtime;

namespace Islands.Cli.Reports.Markup;

/// <summary>
/// A report or a view of the dashboard. Each outermost part of its body has an id, by which the dashboard renews it.
/// </summary>
internal sealed record WebPage(string Title, Html Body)
{
    private static readonly Lazy<string> Style = new(() => Asset("report.css").Replace("\n", ""));
    private static readonly Lazy<string> Script = new(() => Asset("report.js").ReplaceLineEndings("\n"));

    /// <summary>Only such a report needs a script.</summary>
    public bool HasPointTable { get; init; }

    /// <summary>The whole file. It fetches nothing, and may run no script but its own and the dashboard's.</summary>
    public string ToDocument(Html? scripted = null)
    {
        var (style, script, policy) = (Html.Empty, Html.Empty, Html.Empty);
        style.AppendLiteral(Style.Value);
        policy.AppendLiteral("default-src 'none'; style-src 'unsafe-inline'; img-src data:");
        if (HasPointTable || scripted is not null)
        {
            var hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Script.Value)));
            policy.AppendLiteral($"; script-src 'sha256-{hash}'{(scripted is null ? "" : " 'self'; connect-src 'self'")}");
            script.AppendLiteral($"<script>{Script.Value}</script>");
        }

        return Html.Of($"""
            <!doctype html>
            <html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <title>{Title} · Islands</title><link rel="icon" href="data:,"><style>{style}</style>
            <body><main>{Body}</main>{script}{scripted ?? Html.Empty}</body></html>

            """).ToString();
    }

    public static string Asset(string name) => EmbeddedText.Find(typeof(WebPage).Assembly, name)!;
}
