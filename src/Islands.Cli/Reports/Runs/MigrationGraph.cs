using Islands.Cli.Reports.Markup;
using Islands.Cli.Terminal;
using Islands.Core.Results;

namespace Islands.Cli.Reports.Runs;

/// <summary>
/// The islands on a circle, with an arrow for each route. Too many to tell apart are gathered by their algorithm.
/// </summary>
internal sealed class MigrationGraph
{
    private const int MostIslands = 24;
    private const int MostLabelledRoutes = 16;
    private const int LongestLabel = 12;
    private const double Radius = 120;

    private readonly List<Vertex> _vertices = [];
    private readonly List<Traffic> _traffic = [];
    private readonly bool _isGathered;

    private MigrationGraph(Outcome outcome, Func<IslandOutcome, string> inkOf)
    {
        _isGathered = outcome.Islands.Count > MostIslands;
        var vertexOf = new List<Vertex>();
        foreach (var island in outcome.Islands)
        {
            var name = _isGathered ? island.Algorithm : island.Name;
            if (!_vertices.Exists(vertex => vertex.Name == name))
            {
                _vertices.Add(new Vertex(name, inkOf(island), _vertices.Count));
            }

            vertexOf.Add(_vertices.Find(vertex => vertex.Name == name)!);
            vertexOf[^1].Islands++;
        }

        var between = new Traffic?[_vertices.Count, _vertices.Count];
        foreach (var route in outcome.Routes)
        {
            var (from, to) = (vertexOf[route.From], vertexOf[route.To]);
            if (between[from.Index, to.Index] is null)
            {
                _traffic.Add(between[from.Index, to.Index] = new Traffic(from, to));
            }

            between[from.Index, to.Index]!.Accepted += route.Accepted;
        }
    }

    private double Size => _vertices.Count <= 12 ? 13 : 8;

    public static Html Card(Outcome outcome, Func<IslandOutcome, string> inkOf)
    {
        if (outcome.Routes.Count == 0)
        {
            return Html.Empty;
        }

        var graph = new MigrationGraph(outcome, inkOf);
        var note = $"{Amounts.Counted(graph._traffic.Sum(route => route.Accepted), "migrant")} accepted over "
            + $"{Amounts.Counted(outcome.Routes.Count, "route")}. A wider arrow carried more."
            + (graph._isGathered ? " Islands are gathered by algorithm." : "");
        return Layout.Card("migration", "Migration", note, graph.Draw());
    }

    private Html Draw()
    {
        var most = Math.Max(1.0, _traffic.Max(route => route.Accepted));
        var arrows = Html.Each(_traffic.OrderBy(route => route.Accepted), route => Arrow(route, route.Accepted / most));
        return $"""
            <svg class="graph" viewBox="-215 -175 430 350" role="img" aria-label="migration routes">
            {arrows}{Html.Each(_vertices, Island)}</svg>
            """;
    }

    private Spot SpotOf(Vertex vertex, double radius = Radius)
    {
        var angle = (2 * Math.PI * vertex.Index / _vertices.Count) - (_vertices.Count == 2 ? Math.PI : Math.PI / 2);
        return new Spot(radius * Math.Cos(angle), radius * Math.Sin(angle));
    }

    private Html Island(Vertex vertex)
    {
        var (centre, label) = (SpotOf(vertex), SpotOf(vertex, Radius + Size + 11));
        label = _vertices.Count == 2 ? centre with { Y = 42 } : label;
        var anchor = Math.Abs(label.X) < 1 || _vertices.Count == 2 ? "middle" : label.X > 0 ? "start" : "end";
        var name = _isGathered ? $"{vertex.Name} ×{vertex.Islands}" : vertex.Name;
        var shortened = name.Length > LongestLabel ? $"{name[..5]}…{name[^5..]}" : name;
        return $"""
            <g class="{vertex.Ink}"><title>{name}</title><circle cx="{centre.X:0}" cy="{centre.Y:0}" r="{Size:0}"/>
            <text x="{label.X:0}" y="{label.Y:0}" text-anchor="{anchor}">{shortened}</text></g>
            """;
    }

    /// <summary>
    /// Every arrow bends to its own left, so that the two directions of a route stay apart. One to itself is a loop.
    /// </summary>
    private Html Arrow(Traffic route, double weight)
    {
        var (from, to) = (SpotOf(route.From), SpotOf(route.To));
        var (bend, third) = (from.DistanceTo(to) / 8, from.DistanceTo(to) / 3);
        var inward = from.Toward(new Spot(0, 0), 85);
        var (first, second) = route.From == route.To
            ? (inward.Aside(from, 32), inward.Aside(from, -32))
            : (from.Toward(to, third).Aside(from, bend), to.Toward(from, third).Aside(to, -bend));
        var width = 1 + (weight * (_traffic.Count <= MostLabelledRoutes ? 5 : 2));
        var (start, tip) = (from.Toward(first, Size + 3), to.Toward(second, Size + 3));
        var neck = to.Toward(second, Size + 8 + width);
        var middle =
            new Spot((start.X + (3 * (first.X + second.X)) + neck.X) / 8, (start.Y + (3 * (first.Y + second.Y)) + neck.Y) / 8);
        var count = Amounts.Count(route.Accepted);
        var label = Html.If(_traffic.Count <= MostLabelledRoutes, $"""<text x="{middle.X:0}" y="{middle.Y:0}">{count}</text>""");
        return $"""
            <g class="route {(route.Accepted > 0 ? route.From.Ink : "idle")}">
            <title>{route.From.Name} to {route.To.Name}: {count}</title>
            <path stroke-width="{width:0.#}" d="M{start.Svg}C{first.Svg} {second.Svg} {neck.Svg}"/>
            <polygon points="{tip.Svg} {neck.Aside(tip, 2.5 + (0.7 * width)).Svg} {neck.Aside(tip, -2.5 - (0.7 * width)).Svg}"/>
            {label}</g>
            """;
    }

    private sealed record Vertex(string Name, string Ink, int Index)
    {
        public int Islands { get; set; }
    }

    private sealed class Traffic(Vertex from, Vertex to)
    {
        public Vertex From => from;

        public Vertex To => to;

        public long Accepted { get; set; }
    }

    private sealed record Spot(double X, double Y)
    {
        public Html Svg => $"{X:0.#} {Y:0.#}";

        public double DistanceTo(Spot other) => double.Hypot(other.X - X, other.Y - Y);

        public Spot Toward(Spot other, double distance) =>
            new(X + ((other.X - X) * distance / DistanceTo(other)), Y + ((other.Y - Y) * distance / DistanceTo(other)));

        /// <summary>A step to the left, for one who came from <paramref name="origin"/>.</summary>
        public Spot Aside(Spot origin, double distance) =>
            new(X + ((Y - origin.Y) * distance / DistanceTo(origin)), Y - ((X - origin.X) * distance / DistanceTo(origin)));
    }
}
