using Islands.Core.Objectives;

namespace Islands.Runtime.UserCode.Adapters;

internal sealed class ValueFunction(Func<ReadOnlySpan<double>, double> function) : IObjective
{
    public void Evaluate(ReadOnlySpan<double> x, Span<double> outputs, CancellationToken cancellationToken) =>
        outputs[0] = outputs.Length == 1 ? function(x) : throw Answers.WrongCount(1, outputs.Length);
}

internal sealed class OutputsFunction(Func<double[], CancellationToken, double[]> function) : IObjective
{
    public void Evaluate(ReadOnlySpan<double> x, Span<double> outputs, CancellationToken cancellationToken) =>
        Answers.Copy(function(x.ToArray(), cancellationToken), outputs);
}

/// <summary>Takes what the user's code gave or threw.</summary>
internal static class Answers
{
    private const int LongestReason = 2000;

    public static void Copy(double[]? answer, Span<double> outputs) =>
        (answer?.Length == outputs.Length ? answer : throw WrongCount(answer?.Length ?? 0, outputs.Length)).CopyTo(outputs);

    public static ObjectiveException WrongCount(int given, int expected) =>
        new($"The objective gave {given} outputs, but the objectives, constraints and equalities come to {expected}.");

    /// <summary>The exception with the user's part of its stack.</summary>
    public static string ReasonOf(Exception fault)
    {
        var lines =
            fault.ToString().Split('\n').Where(line => !line.Contains("Islands.Runtime.Library.", StringComparison.Ordinal));
        var text = string.Join('\n', lines).TrimEnd();
        return text.Length <= LongestReason ? text : text[..LongestReason] + "...";
    }
}
