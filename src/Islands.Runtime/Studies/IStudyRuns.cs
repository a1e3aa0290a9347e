using Islands.Core.Objectives;

namespace Islands.Runtime.Studies;

/// <summary>A study as the scheduler sees it: independent runs that any worker of any node may take.</summary>
internal interface IStudyRuns
{
    int Count { get; }

    IReadOnlyList<StudyProblem> Problems { get; }

    /// <summary>Why the runs cannot be made on this machine, if they cannot.</summary>
    string? FindObstacle();

    /// <summary>One of the runs, not yet begun. Many threads call at once.</summary>
    StudyRun Open(int index);

    /// <summary>Makes one whole run on the calling thread, and returns its row as it is to be stored.</summary>
    byte[] Run(int index, WorkerSite site, CancellationToken cancellation);
}
