using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Jobs;

namespace Islands.Cli.Commands;

internal static class StoredJob
{
    /// <summary>
    /// Opens a stored job to read its results, even if its own folder is gone. Its objective must not be called.
    /// </summary>
    public static Job Open(Submission submission)
    {
        var spare = Directory.CreateTempSubdirectory("islands-job-");
        try
        {
            return Workload.OpenAtHome(submission, spare.FullName).Job!;
        }
        finally
        {
            spare.Delete(recursive: true);
        }
    }
}
