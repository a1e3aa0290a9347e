using Islands.Core.Objectives;

namespace Islands.Cli.Terminal;

internal static class ValueText
{
    /// <summary>A variable's value as people read it: a choice's word, and a discrete value in full.</summary>
    public static string Of(Variable variable, double x, int digits = 10) => variable switch
    {
        { Choices: not null } => variable.TextOf(x),
        { IsInteger: true } => Amounts.Value(x, 17),
        { IsDiscrete: true } => Amounts.Value(x, 15),
        _ => Amounts.Value(x, digits),
    };
}
