using Islands.Runtime.Jobs;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Storage;

/// <summary>
/// Lays a program's kept folders and error output out as files in the run's folder. The records are what survives a crash and
/// travels from a cluster, so the files can always be made again.
/// </summary>
internal sealed class KeptFiles(StoredRun run, string root)
{
    public const string BestName = "best";
    public const string FailedName = "failed";
    public const string AllName = "evaluations";
    public const string ErrorLogName = "stderr.log";

    private readonly Lock _gate = new();
    private KeptFolder? _leader;

    private string Best => Path.Combine(root, BestName);

    private string ErrorLog => Path.Combine(root, ErrorLogName);

    /// <summary>Shows records that have just been stored, so that the user need not wait for the end of the run.</summary>
    public void Add(IReadOnlyList<Record> records)
    {
        lock (_gate)
        {
            // Whatever goes wrong now is tried again, and reported, at the end.
            Try(() =>
            {
                foreach (var record in records)
                {
                    Show(record);
                }
            });
        }
    }

    /// <summary>Writes whatever is missing, and makes best/ the folder of the reported point.</summary>
    /// <returns>Warnings.</returns>
    public List<string> Complete(RunSummary summary)
    {
        lock (_gate)
        {
            string?[] warnings = [Try(WriteErrorLog), Try(ExtractAll), Try(() => ExtractBest(summary))];
            return [.. warnings.OfType<string>()];
        }
    }

    private static string? Try(Action write)
    {
        try
        {
            write();
            return null;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            return $"The program's files could not all be kept: {fault.Message}";
        }
    }

    /// <summary>Fills a draft first, so that a kill never leaves half a folder under the real name.</summary>
    private static void Extract(KeptFolder folder, string path)
    {
        var draft = Path.Combine(Path.GetDirectoryName(path)!, $".{Path.GetFileName(path)}.part");
        ScratchFolder.Remove(draft);
        folder.ExtractTo(draft);
        Remove(path);
        Directory.Move(draft, path);
    }

    private static void Remove(string path)
    {
        if (File.Exists(Path.Combine(path, JobFolder.EvaluationNoteName)))
        {
            Directory.Delete(path, recursive: true);
        }
        else if (Path.Exists(path))
        {
            throw new IOException($"{path} was not made by this run, and is left as it is.");
        }
    }

    private void Show(Record record)
    {
        switch (record.Kind)
        {
            case RecordKind.ErrorOutput:
                File.AppendAllBytes(ErrorLog, record.Body);
                break;
            case RecordKind.Folder:
                ExtractOnce(KeptFolder.Unpack(record));
                break;
            case RecordKind.LeadingFolder:
                var folder = KeptFolder.Unpack(record);
                if (_leader is null || folder.Score < _leader.Score)
                {
                    _leader = Leaders().MinBy(leader => leader.Score) ?? folder;
                    Extract(_leader, Best);
                }

                break;
        }
    }

    private IEnumerable<KeptFolder> Leaders() => run.Store.All(run.Id, RecordKind.LeadingFolder).Select(KeptFolder.Unpack);

    private void WriteErrorLog()
    {
        var records = run.Store.All(run.Id, RecordKind.ErrorOutput);
        if (records.Any())
        {
            using var file = File.Create(ErrorLog);
            foreach (var record in records)
            {
                file.Write(record.Body);
            }
        }
    }

    private void ExtractAll()
    {
        foreach (var record in run.Store.All(run.Id, RecordKind.Folder))
        {
            ExtractOnce(KeptFolder.Unpack(record));
        }
    }

    private void ExtractOnce(KeptFolder folder)
    {
        var path = Path.Combine(root, folder.Score.IsFailed ? FailedName : AllName, Path.GetFileName(folder.Name));
        if (!Path.Exists(path))
        {
            Extract(folder, path);
        }
    }

    private void ExtractBest(RunSummary summary)
    {
        if (summary.Outcome?.Best is not { } best || !Leaders().Any())
        {
            return;
        }

        var candidates = Leaders().Concat(run.Store.All(run.Id, RecordKind.Folder).Select(KeptFolder.Unpack));
        if (candidates.FirstOrDefault(folder => !folder.Score.IsFailed && folder.X.SequenceEqual(best.X)) is { } found)
        {
            Extract(found, Best);
            return;
        }

        Remove(Best);
        throw new FileNotFoundException("this run has no folder of its best point. 'islands try --at' makes one.");
    }
}
