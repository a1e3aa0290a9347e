using System.Globalization;
using Islands.Core.Objectives;

namespace Islands.Runtime.Library;

/// <summary>
/// The way from a public method to the inside: the invariant culture going in, and public exceptions coming out.
/// </summary>
internal static class ApiBoundary
{
    public static T Cross<T>(Func<T> work)
    {
        try
        {
            return WithInvariantCulture(work);
        }
        catch (Exception fault) when (Translate(fault) is { } translated)
        {
            throw translated;
        }
    }

    public static T WithInvariantCulture<T>(Func<T> work)
    {
        // The culture lives in the execution context. Setting the old one back would pin it, where it had only been a default.
        var context = ExecutionContext.Capture();
        var culture = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            return work();
        }
        finally
        {
            if (context is null)
            {
                CultureInfo.CurrentCulture = culture;
            }
            else
            {
                ExecutionContext.Restore(context);
            }
        }
    }

    public static void Cross(Action work) => Cross(() =>
    {
        work();
        return true;
    });

    public static Exception? Translate(Exception fault) => fault switch
    {
        InputException => new ArgumentException(fault.Message.Replace("--evaluations", "Evaluations", StringComparison.Ordinal)),
        RunFailedException or ObjectiveException => new OptimizationException(fault.Message, fault.InnerException),
        IOException or UnauthorizedAccessException => new OptimizationException(fault.Message, fault),
        _ => null,
    };
}
