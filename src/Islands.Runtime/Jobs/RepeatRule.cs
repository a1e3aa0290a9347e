using Islands.Core.Objectives;

namespace Islands.Runtime.Jobs;

internal static class RepeatRule
{
    /// <summary>
    /// Whether repeats cost a run no budget. That changes the search, so it must not depend on how the run is stored. Formulas
    /// cost less than looking them up. Runs of format 1 counted repeats, and go on so.
    /// </summary>
    public static bool Applies(ProblemDefinition definition, Submission? stored) =>
        stored is not { Format: 1 } && !definition.Problem.IsNoisy && definition.Objective is not CheapObjective;
}
