namespace Islands.Core.Objectives;

/// <summary>What an objective or a constraint is called.</summary>
/// <param name="Name">The name that a map in the job gives it.</param>
/// <param name="Caption">That name, or else its formula if that is short enough.</param>
internal sealed record Label(string? Name, string? Caption)
{
    /// <summary>An objective's caption must fit along the axis of a plot.</summary>
    public static Label OfObjective(string? name, string formula) => Of(name, formula, longest: 24);

    public static Label OfCondition(string? name, string formula) => Of(name, formula, longest: 80);

    private static Label Of(string? name, string formula, int longest)
    {
        var line = string.Join(' ', formula.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        return new Label(name, name ?? (line.Length <= longest ? line : null));
    }
}
