using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Jobs;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Execution.Dispatch;

/// <summary>Stores the working folders of a simulator's evaluations, as the job's <c>keep</c> asks.</summary>
internal sealed class KeptFolders(Job job, StoredRun run, IDispatchOwner owner)
{
    /// <summary>Called before the values are stored.</summary>
    public void OnWorked(Assignment assignment, Worked worked) => _ = (job, run, owner, assignment, worked);
}
