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
        new("zdt1", "Two objectives; a convex front.", new ZdtOptions(1)),
        new("zdt2", "Two objectives; a concave front.", new ZdtOptions(2)),
        new("zdt3", "Two objectives; a front in five pieces.", new ZdtOptions(3)),
        new("zdt4", "Two objectives; a convex front behind many local ones.", new ZdtOptions(4)),
        new("zdt6", "Two objectives; a concave front whose points crowd at one end.", new ZdtOptions(6)),
        new("wfg1", "Several objectives; strong bias and flat regions.", new WfgOptions(1)),
        new("wfg2", "Several objectives; a convex front in pieces, and pairs of variables that interact.", new WfgOptions(2)),
        new("wfg3", "Several objectives; a flat, degenerate front.", new WfgOptions(3)),
        new("wfg4", "Several objectives; a concave front behind many local ones.", new WfgOptions(4)),
        new("wfg5", "Several objectives; a concave front, and deceptive variables.", new WfgOptions(5)),
        new("wfg6", "Several objectives; a concave front, and variables that all interact.", new WfgOptions(6)),
        new("wfg7", "Several objectives; a concave front whose positions depend on the distance.", new WfgOptions(7)),
        new("wfg8", "Several objectives; a concave front whose distance depends on the position.", new WfgOptions(8)),
        new("wfg9", "Several objectives; deceptive, multimodal and interacting variables.", new WfgOptions(9)),
        new("bbob", "The 24 noiseless functions of COCO.", new BbobOptions()),
        new("cec2015", "The 15 learning-based functions of CEC 2015, from the organisers' data files.", new Cec2015Options()),
    ];

    public static BuiltinEntry? Find(string name) => All.FirstOrDefault(entry => entry.Name == name);
}
