using Islands.Core.Contracts;
using Islands.Core.Options;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Jobs;

/// <summary>The key <c>parallel</c>, which is a number or <c>auto</c>.</summary>
internal static class ParallelKey
{
    public const string Name = "parallel";
    public const string Auto = "auto";

    public const string Description =
        "How many workers the search keeps busy. With auto it follows the workers that there are, and runs do not repeat.";

    public static Parallelism? Read(Section section)
    {
        if (section.Take(Name) is not { } node)
        {
            return null;
        }

        if (node is ScalarNode { Text: var text } && Spelling.Matches(text.Trim(), Auto))
        {
            return Parallelism.Auto;
        }

        return node.Integer(Name, new Faults()) is >= 1 and <= Parallelism.MostWorkers and var workers
            ? new Parallelism((int)workers)
            : Scalars.Refuse<Parallelism>(
                node, Name, $"auto, or a whole number from 1 to {Parallelism.MostWorkers}", section.Faults);
    }

    public static MapNode Write(MapNode map, Parallelism parallel) =>
        parallel.IsGiven ? map.With(Name, OptionBinding.Write(parallel.IsAuto ? Auto : parallel.Workers, map.Origin)) : map;
}
