using Islands.Core.Algorithms;
using Islands.Core.Contracts;
using Islands.Core.Options;
using Islands.Core.Search;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Jobs;

/// <summary>Reads a list of <c>islands</c>, and checks it against a problem.</summary>
internal sealed class IslandReader
{
    private readonly List<Item> _items = [];
    private readonly AlgorithmEntry[] _algorithms;
    private readonly DocumentNode _node;
    private readonly Faults _faults;

    public IslandReader(DocumentNode node, Faults faults, SuppliedCode? code = null)
    {
        (_node, _faults, _algorithms) = (node, faults, [.. AlgorithmCatalog.All, .. code?.Algorithms ?? []]);
        var items = node.AsList();
        _items.AddRange(items.Select(ReadItem).OfType<Item>());
        var count = _items.Sum(item => (long)item.Listing.Count);
        if (items.Count == 0)
        {
            faults.Add(node, "'islands' is empty. Leave it out to get the default ensemble.");
        }
        else if (count > Limits.Islands)
        {
            faults.Add(node, $"There are {count} islands, and the limit is {Limits.Islands}.");
        }
        else if (_items.Count == items.Count)
        {
            Islands = Name();
        }
    }

    /// <summary>Every island with its name, or null if some could not be read.</summary>
    public IReadOnlyList<IslandSpec>? Islands { get; }

    /// <summary>Islands as a job would list them, with every option spelt out.</summary>
    public static DocumentNode Write(IEnumerable<IslandSpec> islands, Origin origin) => new ListNode(
        origin,
        [
            .. islands.Select(island => new MapNode(origin, [])
                .With("algorithm", OptionBinding.Write(island.Options.AlgorithmName, origin))
                .With("name", OptionBinding.Write(island.Name, origin))
                .WithOptions(island.Options)),
        ]);

    /// <summary>The list with its own names and counts, and with every option of <paramref name="islands"/> spelt out.</summary>
    public DocumentNode WriteAsListed(IReadOnlyList<IslandSpec> islands)
    {
        var written = new List<DocumentNode>();
        var first = 0;
        foreach (var item in _items)
        {
            written.Add(item.Section.Map.WithOptions(islands[first].Options));
            first += item.Listing.Count;
        }

        return new ListNode(_node.Origin, written);
    }

    public void Check(SearchSpace space)
    {
        var coordinates = 0.0;
        foreach (var (section, listing, options) in _items)
        {
            if (options.Unsuitability(space) is { } reason)
            {
                var able = AlgorithmCatalog.All.Where(entry => entry.Defaults.Unsuitability(space) is null)
                    .Select(entry => entry.Name);
                _faults.Add(
                    section.OriginOf("algorithm"),
                    $"'{options.AlgorithmName}' cannot solve this problem: it {reason}. These can: {string.Join(", ", able)}.");
                continue;
            }

            if (options.Check(space).ToArray() is [_, ..] wrong)
            {
                section.Report(wrong);
                continue;
            }

            var points = Math.Max(options.PopulationSize(space), options.GenerationSize(space));
            coordinates += (double)listing.Count * points * space.Box.Lower.Length;
        }

        if (coordinates > Limits.Coordinates)
        {
            _faults.Add(
                _node, $"The populations would hold {coordinates:F0} numbers, and the limit on memory is {Limits.Coordinates}. "
                + "Use fewer islands or a smaller 'population'.");
        }
    }

    /// <summary>What to say of a key that other algorithms take and this one does not.</summary>
    private static string? WhoTakes(string key, IslandOptions options)
    {
        var takers = AlgorithmCatalog.All.Where(entry => KeysOf(entry.Defaults).Contains(key)).Select(entry => entry.Name)
            .ToArray();
        return takers is [] ? null : $"It is an option of {string.Join(", ", takers)}. {Spelling.Suggest(key, KeysOf(options))}";

        static string[] KeysOf(IslandOptions options) => [.. OptionKey.NamesOf(options.GetType())];
    }

    private Item? ReadItem(DocumentNode node)
    {
        var section =
            Section.Of(node is ScalarNode ? new MapNode(node.Origin, []).With("algorithm", node) : node, "an island", _faults);
        string[] names = [.. _algorithms.Select(entry => entry.Name)];
        var algorithm = section.Take("algorithm");
        var listing = section.Bind(new IslandListing());
        if (algorithm is null && node is not ListNode)
        {
            section.RefuseMissing($"An island needs an 'algorithm': one of {string.Join(", ", names)}.", "algorithm");
        }

        if (algorithm?.Choice("algorithm", names, _faults) is not { } index)
        {
            return null;
        }

        var options = section.Bind(_algorithms[index].Defaults);
        section.RefuseUnknown($"the {names[index]} island", key => WhoTakes(key, options));
        var name = listing.Name is null ? null : section.Take("name")!.Name("name", _faults);
        return new Item(section, listing with { Name = name }, options);
    }

    /// <summary>The user's names come first; an island without one takes the next free number of its algorithm.</summary>
    private List<IslandSpec> Name()
    {
        var taken = new HashSet<string>();
        foreach (var item in _items)
        {
            if (item.GivenNames.FirstOrDefault(name => !taken.Add(name)) is { } repeated)
            {
                _faults.Add(item.Section.OriginOf("name"), $"Two islands are named {Spelling.Quote(repeated)}.");
            }
        }

        var numbers = new Dictionary<string, int>();
        return
        [
            .. from item in _items
               from name in item.Listing.Name is null
                   ? Enumerable.Repeat(item.Options.AlgorithmName, item.Listing.Count).Select(Next)
                   : item.GivenNames
               select new IslandSpec(name, item.Options),
        ];

        string Next(string algorithm)
        {
            var name = $"{algorithm}-{numbers[algorithm] = numbers.GetValueOrDefault(algorithm) + 1}";
            while (taken.Contains(name))
            {
                name = $"{algorithm}-{++numbers[algorithm]}";
            }

            return name;
        }
    }

    private sealed record Item(Section Section, IslandListing Listing, IslandOptions Options)
    {
        public IEnumerable<string> GivenNames => Listing switch
        {
            { Name: null } => [],
            { Count: 1 } => [Listing.Name],
            _ => Enumerable.Range(1, Listing.Count).Select(number => $"{Listing.Name}-{number}"),
        };
    }
}
