using Islands.Runtime.Studies;

namespace Islands.Runtime.Tests.Studies;

/// <summary>Rows with chosen results.</summary>
internal static class Rows
{
    public static ProblemFacts Problem(int index = 0) => new(index, $"p{index}", 2) { Objectives = 1, Optimum = 0 };

    /// <summary>Runs of 1000 evaluations, each of which found its best at the 100th.</summary>
    public static IEnumerable<StudyRow> Of(ProblemFacts problem, int solver, params IEnumerable<double> bests) =>
        bests.Select((best, run) => new StudyRow(problem, solver, $"s{solver}", run + 1, run)
        {
            Evaluations = 1000,
            Best = best,
            Trace = new([100], [best]),
            EvaluationsToTarget = problem.ErrorOf(best) <= problem.StopError ? 100 : null,
        });
}
