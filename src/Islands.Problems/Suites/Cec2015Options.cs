using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Problems.Builtins;

namespace Islands.Problems.Suites;

/// <summary>
/// The CEC 2015 learning-based suite (Liang, Qu, Suganthan and Chen, 2014), as the organisers' program computes it.
/// </summary>
internal sealed record Cec2015Options : BuiltinOptions
{
    [Option("Which of the 15 functions.", Min = 1, Max = 15)]
    public int? Function { get; init; }

    [Option("The organisers' folder input_data, which Islands does not ship.")]
    public string? Data { get; init; }

    public string Group => Function switch
    {
        <= 2 => "unimodal",
        <= 5 => "multimodal",
        <= 8 => "hybrid",
        _ => "composition",
    };

    public override IEnumerable<OptionFault> Check()
    {
        if (Function is null)
        {
            yield return new("function", "cec2015 needs a function, from 1 to 15");
        }

        if (Dimension is not (10 or 30 or 50 or 100))
        {
            yield return new("dimension", "cec2015 needs a dimension of 10, 30, 50 or 100");
        }

        if (string.IsNullOrEmpty(Data))
        {
            yield return new("data", $"cec2015 needs 'data', the folder of its data files. {Cec2015Data.Source}");
        }
    }

    public override Builtin Create(string folder = ".")
    {
        var data = new Cec2015Data(folder, Data!, Function!.Value, Dimension!.Value);
        var function = new Cec2015Function(data);
        var problem = new Problem($"cec2015-f{Function}", Builtin.Cube(data.Dimension, -100, 100)) { Optimum = function.Optimum };
        return new(this, problem, function.CreateEvaluator) { Files = data.FilesRead };
    }
}
