using Islands.Runtime.Jobs;
using Islands.Runtime.Studies;

namespace Islands.Runtime.Execution.Hosting;

/// <summary>An opened submission: a job or a study.</summary>
internal sealed record Workload(Job? Job, IStudyRuns? Study)
{
    /// <summary>Opens a submission beside its own files, or else beside a copy of those that travelled with it.</summary>
    public static Workload OpenAtHome(Submission submission, string spareFolder) =>
        IsAtHome(submission) ? Open(submission, submission.Folder) : OpenCopy(submission, spareFolder);

    /// <summary>Whether all of a submission's files are still where they came from.</summary>
    public static bool IsAtHome(Submission submission) =>
        Directory.Exists(submission.Folder)
        && submission.Files.All(file => File.Exists(Path.Combine(submission.Folder, file.Path)));

    public static Workload OpenCopy(Submission submission, string folder)
    {
        Directory.CreateDirectory(folder);
        Attachments.Unpack(submission, folder);
        return Open(submission, folder);
    }

    public string? FindObstacle() => Job is not null ? Job.Objective.FindObstacle() : Study!.FindObstacle();

    private static Workload Open(Submission submission, string folder) => submission.Kind == SubmissionKind.Job
        ? new(JobReader.Open(submission, folder), null)
        : new(null, StudyReader.Open(submission, folder));
}
