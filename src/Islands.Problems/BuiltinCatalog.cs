using Islands.Problems.Builtins;
using Islands.Problems.Suites;

namespace Islands.Problems;

internal sealed record BuiltinEntry(string Name, string Summary, BuiltinOptions Defaults);

/// <summary>Every built-in problem, under the name that jobs use for it.</summary>
internal static class BuiltinCatalog
{
    public static IReadOnlyList<BuiltinEntry> All { get; } =
    [
        .. ClassicFunction.All.Select(function =>
            new BuiltinEntry(function.Name, function.Summary, new ClassicOptions(function))),
        new("six-hump-camel", "Two variables; two global minima and four local ones.", new SixHumpCamelOptions()),
        new("michalewicz", "Narrow valleys between wide plateaus.", new MichalewiczOptions()),
        new("himmelblau", "Two variables; four equal minima.", new HimmelblauOptions()),
        new("dtlz1", "Several objectives; a flat front behind many local ones.", new DtlzOptions(1)),
        new("dtlz2", "Several objectives; a spherical front.", new DtlzOptions(2)),
        new("dtlz3", "Several objectives; a spherical front behind many local ones.", new DtlzOptions(3)),
        new("dtlz4", "Several objectives; a spherical front whose points crowd at its edges.", new DtlzOptions(4)),
        new("bbob", "The 24 noiseless functions of COCO.", new BbobOptions()),
        new("cec2015", "The 15 learning-based functions of CEC 2015, from the organisers' data files.", new Cec2015Options()),
    ];

    public static BuiltinEntry? Find(string name) => All.FirstOrDefault(entry => entry.Name == name);
}
