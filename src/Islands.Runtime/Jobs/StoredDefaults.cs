using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Jobs;

/// <summary>The defaults of a job or a study, written out so that a later release goes on with the same settings.</summary>
/// <param name="Solvers">
/// The distinct solvers. Each is JSON with a job's <c>islands</c>, <c>migration</c> and <c>allocation</c>, in full.
/// </param>
/// <param name="SolverIndices">
/// Which of them each pairing uses: a study's solvers on its first problem, then on its second, and so on. A job has one pairing.
/// </param>
/// <param name="EvaluationsPerVariable">The budget of a run that nothing else limits.</param>
internal sealed record StoredDefaults(
    IReadOnlyList<string> Solvers, IReadOnlyList<int> SolverIndices, long EvaluationsPerVariable)
{
    /// <summary>A reader for each of <see cref="Solvers"/>.</summary>
    public SolverReader[] ReadSolvers(Faults faults, SuppliedCode? code = null)
    {
        const string Title = "the stored solver";
        return
        [
            .. Solvers.Select(text =>
                new SolverReader(Section.Of(Document.Parse(text, Title, faults, hasLines: false), Title, faults), code)),
        ];
    }
}
