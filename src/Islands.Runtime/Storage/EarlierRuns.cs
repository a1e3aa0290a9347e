using Islands.Runtime.Jobs;

namespace Islands.Runtime.Storage;

internal static class EarlierRuns
{
    /// <summary>What <c>reuse</c> needs of a run's folder. The run may still be going on.</summary>
    /// <exception cref="InputException">The folder holds no run whose values can be used.</exception>
    public static EarlierRun Load(string path)
    {
        using var folder = RunFolder.Open(path);
        return folder.Run.Summary switch
        {
            { IsSpoilt: true } => throw new InputException($"The values of {path} cannot be trusted, so they are not reused."),
            { Problem: { } problem } => new(problem, [.. folder.Run.Evaluations().Select(entry => entry.Evaluation)]),
            _ => throw new InputException($"{path} has recorded no evaluations. A study records none."),
        };
    }
}
