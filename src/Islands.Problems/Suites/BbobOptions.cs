using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Problems.Builtins;

namespace Islands.Problems.Suites;

/// <summary>COCO's suite bbob (Hansen, Finck, Ros and Auger, 2009), as COCO's own code computes it.</summary>
internal sealed record BbobOptions : BuiltinOptions
{
    private const int LargestDimension = 1000;

    [Option("Which of the 24 functions.", Min = 1, Max = 24)]
    public int? Function { get; init; }

    // Beyond this limit, an instance's seed leaves the range of the suite's generator.
    [Option("Which shift and rotation of the function.", Min = 1, Max = 200_000)]
    public int Instance { get; init; } = 1;

    public string Group => Function switch
    {
        <= 5 => "separable",
        <= 9 => "moderate",
        <= 14 => "ill-conditioned",
        <= 19 => "multimodal",
        _ => "weak structure",
    };

    public override IEnumerable<OptionFault> Check()
    {
        if (Function is null)
        {
            yield return new("function", "bbob needs a function, from 1 to 24");
        }

        if (Dimension is null)
        {
            yield return MissingDimension;
        }
        else if (Dimension is < 2 or > LargestDimension)
        {
            yield return new("dimension", $"bbob has from 2 to {LargestDimension} variables, not {Dimension}");
        }
    }

    public override Builtin Create(string folder = ".")
    {
        var instance = new BbobInstance(Function!.Value, Instance, Dimension!.Value);
        var optimum = instance.Optimum;
        var problem = new Problem($"bbob-f{Function}-i{Instance}", Builtin.Cube(instance.Dimension, -5, 5)) { Optimum = optimum };

        // The rotations are made once, and only when a run needs them: a study opens thousands of problems.
        var error = new Lazy<BbobFunction>(() => BbobFunctions.Create(instance));
        return new(this, problem, () =>
        {
            var (function, scratch) = (error.Value, new Block(instance.Dimension, Lanes.Width));
            return new LaneEvaluator(instance.Dimension, 1, (x, outputs) =>
                outputs[0] = function(x, Lanes.Of(scratch.Slice(0, x.Length))) + Lanes.All(optimum));
        });
    }
}
