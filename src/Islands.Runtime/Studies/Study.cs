using System.IO.Hashing;
using System.Text;
using Islands.Core.Contracts;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Runtime.Jobs;

namespace Islands.Runtime.Studies;

/// <summary>One problem of a study, with the islands that each of the study's solvers brings to it.</summary>
/// <param name="Facts">What each of its rows says about it.</param>
/// <param name="SeedKey">Tells it from other problems, whatever else the file lists.</param>
/// <param name="Problem">The problem.</param>
/// <param name="Objective">Its objective.</param>
/// <param name="Solvers">In the order of the study's solvers.</param>
internal sealed record StudyProblem(
    ProblemFacts Facts, string SeedKey, Problem Problem, Objective Objective, IReadOnlyList<Solver> Solvers)
{
    public bool AvoidsRepeats { get; init; }

    /// <summary>What <c>reuse</c> gives every run of it.</summary>
    public IReadOnlyList<Evaluation> Known { get; init; } = [];
}

internal sealed record StudySolver(string Name, StopOptions Stop);

/// <summary>A checked study: every solver on every problem, so many times. The first solver is the baseline.</summary>
internal sealed record Study(
    IReadOnlyList<StudyProblem> Problems, IReadOnlyList<StudySolver> Solvers, int Runs, long Seed,
    Submission Submission) : IStudyRuns
{
    /// <summary>What the user should hear of before it runs.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public int Count => Problems.Count * Solvers.Count * Runs;

    public string? FindObstacle() =>
        Problems.Select(problem => problem.Objective.FindObstacle()).FirstOrDefault(why => why is not null);

    public byte[] Run(int index, WorkerSite site, CancellationToken cancellation) =>
        Open(index).RunAlone(site, areWorkersSpare: () => false, cancellation)!;

    public StudyRun Open(int index)
    {
        // Every pairing has its first run before any has its second, so a part of the study is a fair sample of the whole.
        var (solverIndex, problemIndex) = (index % Solvers.Count, index / Solvers.Count % Problems.Count);
        var (solver, problem) = (Solvers[solverIndex], Problems[problemIndex]);
        var run = 1 + (index / Solvers.Count / Problems.Count);
        var seed = (long)(Hash.Derive(Seed, KeyOf(solver.Name), KeyOf(problem.SeedKey), run) >> 11);
        return new StudyRun(problemIndex, problem, Describe, new StudyRow(problem.Facts, solverIndex, solver.Name, run, seed));

        RunSpec Describe()
        {
            var stop = StopReader.Complete(solver.Stop, problem.Problem);
            stop = Submission.WithDefaultBudget(stop, problem.Problem.CreateSpace().Dimension);
            return new RunSpec(problem.Problem, problem.Solvers[solverIndex], stop, seed)
            {
                AvoidsRepeats = problem.AvoidsRepeats,
                Known = problem.Known,
            };
        }
    }

    private static long KeyOf(string name) => (long)XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(name));
}
