using Islands.Core.Objectives;

namespace Islands.Runtime.Jobs;

/// <summary>The names of an evaluation's outputs in a table. Exports write them, and <c>reuse</c> looks for them.</summary>
internal static class OutputColumns
{
    /// <summary>One that the job does not name is numbered. A name that is taken gets an underscore.</summary>
    public static string[] Of(Problem problem)
    {
        string[] usual =
        [
            .. problem.Objectives == 1 ? ["value"] : Numbered("value", problem.Objectives),
            .. Numbered("constraint", problem.Constraints), .. Numbered("equality", problem.Equalities),
        ];
        var own = usual.Select((name, output) => problem.NameOf(output) ?? name).Concat(Numbered("residual", problem.Residuals));
        HashSet<string> taken = [.. problem.Variables.Select(variable => variable.Name), .. problem.OutputNames];
        return [.. own.Select(name => Claim(name, taken)), .. problem.OutputNames];
    }

    /// <summary>The name, with as many underscores as make it new. It is then taken too.</summary>
    public static string Claim(string name, HashSet<string> taken) => taken.Add(name) ? name : Claim(name + "_", taken);

    private static IEnumerable<string> Numbered(string stem, int count) => Enumerable.Range(1, count).Select(i => $"{stem}_{i}");
}
