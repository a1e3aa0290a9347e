using Islands.Core.Objectives;

namespace Islands.Cli.Reports.Evaluations;

/// <summary>Where a value lies between its variable's bounds.</summary>
internal static class VariableRange
{
    /// <summary>From 0 at the lower bound to 1 at the upper, on the scale that the search uses.</summary>
    public static double ShareOf(this Variable variable, double x)
    {
        if (variable.IsPinned)
        {
            return 0;
        }

        if (variable.Values is { } values)
        {
            return values.Count(value => value < x) / (values.Count - 1.0);
        }

        // Halves keep the widest range finite.
        double Place(double value) => variable.IsLogScaled ? Math.Log(value) : value / 2;
        return Math.Clamp((Place(x) - Place(variable.Lower)) / (Place(variable.Upper) - Place(variable.Lower)), 0, 1);
    }

    /// <summary>Which of so many equal parts of the range holds the value. Each choice has a part to itself.</summary>
    public static int PartOf(this Variable variable, double x, int parts) =>
        variable.Choices is null ? Math.Min(parts - 1, (int)(parts * variable.ShareOf(x))) : (int)x;
}
