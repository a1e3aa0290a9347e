using Islands.Cli.Reports.Markup;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Islands.Cli.Reports.Plots;

/// <summary>Points to draw in one ink, with the name that shows when they are pointed at.</summary>
internal sealed record Curve(string Ink, string? Name, double[] X, double[] Y)
{
    public static Curve Of<T>(string ink, string? name, IReadOnlyList<T> points, Func<T, double> x, Func<T, double> y)
    {
        var curve = new Curve(ink, name, new double[points.Count], new double[points.Count]);
        for (var i = 0; i < points.Count; i++)
        {
            (curve.X[i], curve.Y[i]) = (x(points[i]), y(points[i]));
        }

        return curve;
    }
}

/// <summary>One picture with two axes. An axis without a title has no ticks.</summary>
internal sealed class Plot(AxisScale x, AxisScale y)
{
    private readonly SvgCanvas _canvas = new();
    private readonly PlotModel _model = new()
    {
        Padding = new OxyThickness(0),
        PlotMargins = new OxyThickness(0),
        PlotAreaBorderThickness = new OxyThickness(0),
        IsLegendVisible = false,
    };

    /// <summary>Lines on scales that fit them; nothing if they have no point that can be drawn.</summary>
    public static Html OfLines(string across, string up, IReadOnlyList<Curve> curves) =>
        Fitting(across, up, curves)?.Lines(curves).ToFigure() ?? Html.Empty;

    public static Plot? Fitting(string across, string up, IReadOnlyList<Curve> curves)
    {
        List<double> xs = [], ys = [];
        foreach (var curve in curves)
        {
            for (var i = 0; i < curve.Y.Length; i++)
            {
                if (double.IsFinite(curve.Y[i]))
                {
                    xs.Add(curve.X[i]);
                    ys.Add(curve.Y[i]);
                }
            }
        }

        return ys.Count > 0 ? new Plot(AxisScale.Fitting(across, xs), AxisScale.Fitting(up, ys)) : null;
    }

    public Plot Lines(IEnumerable<Curve> curves)
    {
        foreach (var curve in curves)
        {
            var line = new LineSeries { Color = _canvas.ColourOf(curve.Ink), ToolTip = curve.Name, MinimumSegmentLength = 5 };
            line.Points.AddRange(Placed(curve));
            _model.Series.Add(line);
            if (curve.X.Length == 1)
            {
                Dots([curve]);
            }
        }

        return this;
    }

    public Plot Dots(IEnumerable<Curve> curves)
    {
        foreach (var curve in curves)
        {
            var dots = new ScatterSeries
            {
                MarkerType = MarkerType.Circle,
                MarkerFill = _canvas.ColourOf($"dot {curve.Ink}"),
                ToolTip = curve.Name,
            };
            foreach (var point in Placed(curve))
            {
                if (point.IsDefined())
                {
                    dots.Points.Add(new ScatterPoint(point.X, point.Y));
                }
            }

            _model.Series.Add(dots);
        }

        return this;
    }

    /// <summary>A sample's least value, its three quartiles and its greatest. An infinite one is drawn at the edge.</summary>
    public void Box(string ink, string name, double position, double[] sample)
    {
        var at = Array.ConvertAll(sample, value => double.IsFinite(value) ? y.Place(value) : value < 0 ? y.Low : y.High);
        _model.Series.Add(new BoxPlotSeries
        {
            Stroke = _canvas.ColourOf(ink),
            Fill = _canvas.ColourOf($"box {ink}"),
            BoxWidth = 0.5,
            ToolTip = name,
            Items = { new BoxPlotItem(position, at[0], at[1], at[2], at[3], at[4]) },
        });
    }

    /// <param name="categories">Labels that share the width equally, in place of the title below.</param>
    public Html ToFigure(Html? categories = null)
    {
        var below = categories is null
            ? Html.Of($"<p class=across>{x.Title}</p>")
            : Html.Of($"<p class=categories>{categories}</p>");
        var picture = ToSvg(x.Title.Length > 0 ? $"{y.Title} against {x.Title}" : y.Title);
        return $"""
            <figure class="plot"><p class="up">{y.Title}</p>{picture}
            {below}</figure>
            """;
    }

    /// <summary>Where a curve's points are drawn, in the canvas's units, for a script that marks them.</summary>
    public Html CornersOf(Curve curve) => Html.Each(Placed(curve).Index(), corner =>
    {
        var across = SvgCanvas.Size * (corner.Item.X - x.Low) / (x.High - x.Low);
        var down = SvgCanvas.Size * (y.High - corner.Item.Y) / (y.High - y.Low);
        return $"{(corner.Index > 0 ? "," : "")}{across:0} {down:0}";
    });

    public Html ToSvg(string description)
    {
        _model.Axes.Add(AxisOf(x, AxisPosition.Bottom));
        _model.Axes.Add(AxisOf(y, AxisPosition.Left));
        IPlotModel model = _model;
        model.Update(updateData: true);
        model.Render(_canvas, new OxyRect(0, 0, SvgCanvas.Size, SvgCanvas.Size));
        return _model.GetLastPlotException() is { } fault
            ? throw new InvalidOperationException(fault.Message, fault)
            : _canvas.ToSvg(description);
    }

    private DataPoint[] Placed(Curve curve)
    {
        var points = new DataPoint[curve.X.Length];
        for (var i = 0; i < points.Length; i++)
        {
            points[i] = new DataPoint(x.Place(curve.X[i]), y.Place(curve.Y[i]));
        }

        return points;
    }

    private LinearAxis AxisOf(AxisScale scale, AxisPosition position) => new()
    {
        Position = position,
        IsAxisVisible = scale.Title.Length > 0,
        Minimum = scale.Low,
        Maximum = scale.High,
        MajorStep = scale.Decades ?? double.NaN,
        IntervalLength = SvgCanvas.Size / 7.0,
        LabelFormatter = scale.Label,
        TickStyle = TickStyle.None,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = _canvas.ColourOf("grid"),
    };
}
