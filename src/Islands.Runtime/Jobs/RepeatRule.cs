using Islands.Core.Objectives;

namespace Islands.Runtime.Jobs;

internal static class RepeatRule
{
    /// <summary>
    /// Whether a run answers repeats from its record. Formulas cost less than looking them up. Code that is not recorded may be
    /// as cheap, and among continuous variables it seldom meets a repeat. Runs of format 1 counted repeats, and go on so.
    /// </summary>
    public static bool Applies(ProblemDefinition definition, Submission? stored, bool isRecorded) =>
        stored is not { Format: 1 } && !definition.Problem.IsNoisy && definition.Objective is not CheapObjective
        && (isRecorded || definition.Resolved["command"] is not null || definition.Problem.CreateMap().PointCount is not null);
}
