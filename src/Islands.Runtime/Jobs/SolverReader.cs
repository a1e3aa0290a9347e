using Islands.Core.Contracts;
using Islands.Core.Ensembles;
using Islands.Core.Migration;
using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Core.Search;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Jobs;

/// <summary>
/// Reads <c>islands</c>, <c>migration</c>, <c>allocation</c> and <c>parallel</c>, once for any number of problems.
/// </summary>
internal sealed class SolverReader
{
    private const string Topology = "topology";

    private readonly Section _section;
    private readonly IslandReader? _islands;
    private readonly Section _migration;
    private readonly ListNode? _links;
    private readonly AllocationKind? _allocation;
    private readonly Parallelism _parallel;

    /// <summary>Takes the keys from a job or from a study's solver. The caller refuses whatever else is there.</summary>
    public SolverReader(Section section, SuppliedCode? code = null, Parallelism inherited = default)
    {
        _section = section;
        _islands = section.Take("islands") is { } islands ? new IslandReader(islands, section.Faults, code) : null;
        var migration = section.Take("migration");
        if (migration is MapNode map && map[Topology] is ListNode links)
        {
            (_links, migration) = (links, map.With(Topology, new ScalarNode(links.Origin, "none")));
        }

        _migration = Section.Of(migration, "'migration'", section.Faults);
        _allocation = section.Bind(new SolverOptions()).Allocation;
        _parallel = ParallelKey.Read(section) ?? inherited;

        // Whatever can be checked without the problem is checked now, in case the problem turns out to be wrong.
        MigrationOf(new MigrationOptions(), _islands?.Islands);
        _migration.RefuseUnknown("'migration'");
    }

    /// <summary>The solver for a problem, checked against it; null if faults leave none. It serves every seed.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="stop">Its stop rules, since the ensemble depends on the budget.</param>
    /// <param name="ensemble">What stands for islands that are not listed, if not today's default ensemble.</param>
    public Solver? For(Problem problem, StopOptions stop, Func<SearchSpace, StopOptions, Solver>? ensemble = null)
    {
        var space = problem.CreateSpace();
        _islands?.Check(space);
        var solver = _islands switch
        {
            null => (ensemble ?? DefaultEnsembleFor)(space, stop),
            { Islands: { } listed } => new Solver(listed, new MigrationOptions(), AllocationKind.Equal),
            _ => null,
        };
        return solver is null ? null : solver with
        {
            Migration = MigrationOf(solver.Migration, solver.Islands),
            Allocation = _allocation ?? solver.Allocation,
            Parallel = _parallel,
        };
    }

    /// <summary>
    /// The solver that <paramref name="stored"/> reads. An island whose defaults are still the same keeps its options as they
    /// were given, so that within one release a resumed run has the very settings that it began with.
    /// </summary>
    public Solver? Reopen(SolverReader stored, Problem problem, StopOptions stop)
    {
        if (stored.For(problem, stop) is not { } solver)
        {
            return null;
        }

        var space = problem.CreateSpace();
        var given = _islands?.Islands ?? DefaultEnsembleFor(space, stop).Islands;
        var islands = solver.Islands.Select(
            (island, i) => i < given.Count && IsWrittenAs(given[i], island) ? given[i] : island);
        return solver with { Islands = [.. islands] };

        bool IsWrittenAs(IslandSpec island, IslandSpec written) =>
            !island.Options.Check(space).Any() && island.WithDefaults(space) == written;
    }

    /// <summary>The job with the default ensemble written out, if it uses that.</summary>
    public MapNode Resolve(MapNode job, Solver solver) =>
        _islands is null ? Write(solver).Entries.Aggregate(job, (map, entry) => map.With(entry.Key.Text, entry.Value)) : job;

    /// <summary>The keys for one of this reader's solvers, with every option that has a value.</summary>
    public MapNode Write(Solver solver)
    {
        var origin = _section.Map.Origin;
        var migration = new MapNode(origin, []).WithOptions(solver.Migration);
        if (solver.Migration.Links is { } links)
        {
            migration = migration.With(
                Topology,
                new ListNode(origin, [.. links.Select(link => new ListNode(origin, [Name(link.From), Name(link.To)]))]));
        }

        return ParallelKey.Write(new MapNode(origin, []), solver.Parallel)
            .With("islands", _islands?.WriteAsListed(solver.Islands) ?? IslandReader.Write(solver.Islands, origin))
            .With("migration", migration)
            .With("allocation", OptionBinding.Write(solver.Allocation, origin));

        DocumentNode Name(int island) => OptionBinding.Write(solver.Islands[island].Name, origin);
    }

    /// <summary>A job that lists links but no islands was written for the names in the first release's ensemble.</summary>
    private Solver DefaultEnsembleFor(SearchSpace space, StopOptions stop) =>
        _links is null ? PresentEnsembleFor(space, stop) : Format1Ensemble.For(space, stop);

    private Solver PresentEnsembleFor(SearchSpace space, StopOptions stop) => DefaultEnsemble.For(
        space, stop.BudgetFor(space.Dimension) ?? ((long)StopOptions.DefaultEvaluationsPerVariable * space.Dimension), _parallel);

    private MigrationOptions MigrationOf(MigrationOptions defaults, IReadOnlyList<IslandSpec>? islands)
    {
        var options = _migration.Bind(defaults);
        if (options.Topology == TopologyKind.Full && islands?.Count > Limits.FullyLinkedIslands)
        {
            _section.Faults.Add(
                _migration.OriginOf(Topology), $"The full topology is limited to {Limits.FullyLinkedIslands} islands.");
        }

        return _links is not null ? options with { Links = ReadLinks(_links, islands) }
            : _migration.Take(Topology) is not null ? options with { Links = null }
            : options.Links is not null ? options with { Topology = TopologyKind.None }
            : options;
    }

    private List<Link> ReadLinks(ListNode list, IReadOnlyList<IslandSpec>? islands)
    {
        var faults = _section.Faults;
        var places = (islands ?? []).Index().DistinctBy(island => island.Item.Name)
            .ToDictionary(island => island.Item.Name, island => island.Index);
        var links = new List<Link>();
        foreach (var pair in list.Items)
        {
            if (pair is not ListNode { Items: [ScalarNode from, ScalarNode to] })
            {
                faults.Add(pair, $"A link of the topology must be [from, to], with two islands' names, not {pair.Describe()}.");
            }
            else if (from.Text == to.Text)
            {
                faults.Add(pair, $"The link from {from.Describe()} leads to the same island.");
            }
            else if (islands is not null && (Place(from), Place(to)) is ({ } sender, { } receiver))
            {
                links.Add(new Link(sender, receiver));
            }
        }

        return links;

        int? Place(ScalarNode name)
        {
            if (places.TryGetValue(name.Text, out var place))
            {
                return place;
            }

            faults.Add(name, $"No island is named {name.Describe()}. {Spelling.Suggest(name.Text, places.Keys)}");
            return null;
        }
    }
}
