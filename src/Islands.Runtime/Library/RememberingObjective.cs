using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Runtime.Studies;

namespace Islands.Runtime.Library;

/// <summary>Answers repeats from one record for all of its workers, so that islands can call quick code in place.</summary>
internal sealed class RememberingObjective(Objective code, RunSpec spec) : Objective
{
    private readonly PointRecord _record = new(spec);

    public override bool PrefersBatches => code.PrefersBatches;

    public override bool AnswersRepeats => true;

    public override IWorker StartWorker(WorkerSite site) => _record.Before(code.StartWorker(site));
}
