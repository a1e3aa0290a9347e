using Islands.Cli.Terminal;
using Islands.Runtime.Studies.Tables;
using Islands.Runtime.Summaries;

namespace Islands.Cli.Reports.Markup;

/// <summary>The parts that pages are made of.</summary>
internal static class Layout
{
    private const int MostRows = 200;

    public static Html Masthead(string kind, string title, string subtitle, Html status) => $"""
        <header id="top"><p class="brand"><svg viewBox="0 0 22 20" aria-hidden="true"><circle cx="6" cy="13" r="6"/>
        <circle cx="15" cy="5" r="4"/><circle cx="18" cy="15" r="3"/></svg><b>Islands</b> {kind}{status}</p>
        <h1>{title}</h1><p>{subtitle}</p></header>
        """;

    /// <summary>A stored run that says that it is running may since have been killed, so only a live one is called so.</summary>
    public static Html Badge(RunStatus status, bool isLive) =>
        Badge(status == RunStatus.Running && !isLive ? "unfinished" : status.Word());

    public static Html Badge(string word) => $"""<span class="badge {word}">{word}</span>""";

    /// <summary>
    /// Takes half of a wide screen, or with <paramref name="isWide"/> all of it. Without content there is no card.
    /// </summary>
    public static Html Card(string id, string title, string note, Html content, bool isWide = false) => Html.If(
        !content.IsEmpty,
        $"""<section id="{id}" class="card{(isWide ? " wide" : "")}"><h2>{title}</h2>{Note(note)}{content}</section>""");

    public static Html Note(string text) => Html.If(text.Length > 0, $"""<p class="note">{text}</p>""");

    public static Html Alert(string id, string? text) => Html.If(text is not null, $"""<p id="{id}" class="alert">{text}</p>""");

    public static Html Fold(string label, Html content) =>
        Html.If(!content.IsEmpty, $"<details><summary>{label}</summary>{content}</details>");

    public static Html Fact(string name, string value, string detail = "") =>
        $"<div><dt>{name}</dt><dd>{value} <small>{detail}</small></dd></div>";

    public static Html Key(string ink, string name) => $"""<span class="key {ink}">{name}</span>""";

    public static Html Legend(Html keys) => $"""<p class="legend">{keys}</p>""";

    public static Html Bar(double share, string ink = "") =>
        $"""<span class="bar {ink}"><i style="width:{100 * Math.Clamp(share, 0, 1):0.#}%"></i></span>""";

    /// <summary>A table that scrolls sideways where it does not fit. Cells hold figures, or with the class "t" text.</summary>
    public static Html Grid(Html header, Html rows) =>
        $"""<div class="scroll"><table><thead><tr>{header}<tbody>{rows}</table></div>""";

    public static Html Grid(Table table)
    {
        Html Cells(string tag, IEnumerable<TableCell> cells) => Html.Each(cells.Index(), cell =>
        {
            var text = cell.Item.IsBold ? Html.Of($"<b>{cell.Item.Text}</b>") : Html.Of($"{cell.Item.Text}");
            return $"<{tag}{Html.If(cell.Index < table.Labels, $" class=t")}>{text}";
        });

        var rows = Html.Each(table.Rows, row => $"<tr>{Cells("td", row)}");
        return $"{Grid(Cells("th", table.Header.Select(title => new TableCell(title))), rows)}{Note(table.Note)}";
    }

    /// <summary>The first few items as a table, more of them folded away, and a note if even that is not all.</summary>
    public static Html LongGrid<T>(Html header, IReadOnlyList<T> items, Func<T, Html> row, int shown)
    {
        shown = items.Count <= shown + 2 ? items.Count : shown;
        var rest = Html.Each(items.Take(MostRows).Skip(shown), row);
        var beyond = Note(
            items.Count > MostRows ? $"Another {Amounts.Count(items.Count - MostRows)} are in {ResultJson.FileName}." : "");
        var fold = Fold($"{Amounts.Count(items.Count - shown)} more", Html.If(!rest.IsEmpty, $"{Grid(header, rest)}{beyond}"));
        return $"{Grid(header, Html.Each(items.Take(shown), row))}{fold}";
    }
}
