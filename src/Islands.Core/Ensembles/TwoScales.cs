using Islands.Core.Contracts;
using Islands.Core.Migration;
using Islands.Core.Search;

namespace Islands.Core.Ensembles;

/// <summary>
/// Where wide bounds leave the scale in doubt, an ensemble runs once for each, and the budget follows the better.
/// </summary>
internal static class TwoScales
{
    public static Solver Cover(Solver solver, SearchSpace space)
    {
        if (!space.IsScaleInDoubt())
        {
            return solver;
        }

        var islands = from source in Enum.GetValues<ScaleSource>()
                      from island in solver.Islands
                      select island.Options with { ScaleFrom = source };

        // No link joins the two: points of the other scale would only spoil a model.
        var count = solver.Islands.Count;
        var links = solver.Migration.Links;
        Link[]? doubled =
            links is null ? null : [.. links, .. links.Select(link => new Link(count + link.From, count + link.To))];
        return solver with { Islands = Solver.Of(islands).Islands, Migration = solver.Migration with { Links = doubled } };
    }
}
