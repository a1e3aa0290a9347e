using Islands.Cli.Reports.Markup;
using OxyPlot;

namespace Islands.Cli.Reports.Plots;

/// <summary>
/// Takes OxyPlot's drawing down as SVG that fits any width: shapes stretch, while strokes, dots and labels keep their size.
/// It writes no colours, only the style sheet's classes ("inks"), and joins shapes of one ink into one path.
/// </summary>
internal sealed class SvgCanvas : RenderContextBase
{
    public const int Size = 1000;

    private readonly List<string> _palette = [];
    private readonly Html _shapes = Html.Empty;
    private readonly Html _labels = Html.Empty;
    private Html _path = Html.Empty;
    private string _pathInk = "";
    private string? _tip;
    private int _clips;

    public override int ClipCount => _clips;

    /// <summary>A colour that stands for those classes.</summary>
    public OxyColor ColourOf(string ink)
    {
        _palette.Add(ink);
        return OxyColor.FromUInt32(0xFF000000 + (uint)_palette.Count - 1);
    }

    public Html ToSvg(string description)
    {
        EndPath();
        return $"""
            <svg role="img" aria-label="{description}">
            <svg viewBox="0 0 {Size} {Size}" preserveAspectRatio="none">{_shapes}</svg>{_labels}</svg>
            """;
    }

    public override void SetToolTip(string text)
    {
        if (text != _tip)
        {
            EndPath();
            _tip = text;
        }
    }

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[] dashArray, LineJoin lineJoin) =>
        Trace(points, stroke);

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[] dashArray, LineJoin lineJoin)
    {
        if (fill.IsVisible() && points.Count > 0)
        {
            Trace([.. points, points[0]], fill);
        }
    }

    // A line of no length with round ends is a dot that no stretching distorts.
    public override void DrawEllipse(
        OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        Trace([rect.Center], fill);

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotation,
        HorizontalAlignment horizontalAlignment, VerticalAlignment verticalAlignment, OxySize? maxSize)
    {
        if (horizontalAlignment == HorizontalAlignment.Right)
        {
            _labels.Add($"""<text class="y" y="{100 * p.Y / Size:0.#}%">{text}</text>""");
        }
        else
        {
            _labels.Add($"""<text x="{100 * p.X / Size:0.#}%" y="100%">{text}</text>""");
        }
    }

    // The style sheet makes room for the labels, and every scale holds all of its data.
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) => OxySize.Empty;

    public override void PushClip(OxyRect clippingRectangle) => _clips++;

    public override void PopClip() => _clips--;

    private void Trace(IList<ScreenPoint> points, OxyColor colour)
    {
        if (points.Count == 0 || !colour.IsVisible())
        {
            return;
        }

        var ink = _palette[(int)(colour.ToUint() & 0xFFFFFF)];
        if (ink != _pathInk)
        {
            EndPath();
            _pathInk = ink;
        }

        var (x, y) = ((long)Math.Round(points[0].X), (long)Math.Round(points[0].Y));
        _path.Add($"M{x} {y}l");
        for (var i = Math.Min(1, points.Count - 1); i < points.Count; i++)
        {
            var (dx, dy) = ((long)Math.Round(points[i].X) - x, (long)Math.Round(points[i].Y) - y);
            _path.Add($"{(dx < 0 || i <= 1 ? "" : " ")}{dx}{(dy < 0 ? "" : " ")}{dy}");
            (x, y) = (x + dx, y + dy);
        }
    }

    private void EndPath()
    {
        if (!_path.IsEmpty)
        {
            _shapes.Add($"""<path class="{_pathInk}" d="{_path}">{Html.If(_tip is not null, $"<title>{_tip}</title>")}</path>""");
            _path = Html.Empty;
        }
    }
}
