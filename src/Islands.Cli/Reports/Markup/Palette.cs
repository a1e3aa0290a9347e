namespace Islands.Cli.Reports.Markup;

/// <summary>The colours that tell names apart, as classes of the style sheet. Beyond ten names they return, dashed.</summary>
internal sealed class Palette
{
    public const int Count = 10;

    private readonly List<string> _names;

    public Palette(IEnumerable<string> names) => _names = [.. names.Distinct()];

    public Html Legend => Layout.Legend(Html.Each(_names, name => Layout.Key(this[name], name)));

    public string this[string name] =>
        _names.IndexOf(name) is var place && place < Count ? $"c{place}" : $"c{place % Count} dashed";
}
