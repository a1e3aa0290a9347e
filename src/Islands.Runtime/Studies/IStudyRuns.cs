using Islands.Core.Objectives;

namespace Islands.Runtime.Studies;

/// <summary>A study as the scheduler sees it: independent runs that any worker of any node may take.</summary>
internal interface IStudyRuns
{
    int Count { get; }

    /// <summary>Why the runs cannot be made on this machine, if they cannot.</summary>
    string? FindObstacle();

    /// <summary>
    /// Makes one whole run on the calling thread, and returns its row as it is to be stored. Many threads call at once.
    /// </summary>
    /// <exception cref="OperationCanceledException">Cancelled; the run is made again later.</exception>
    /// <exception cref="ObjectiveException">The study cannot go on.</exception>
    byte[] Run(int index, WorkerSite site, CancellationToken cancellation);
}
