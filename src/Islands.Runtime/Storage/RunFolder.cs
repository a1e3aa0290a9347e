using Islands.Runtime.Jobs;

namespace Islands.Runtime.Storage;

/// <summary>The folder of one run or study, with its database.</summary>
internal sealed class RunFolder : IDisposable
{
    public const string DatabaseName = JobFolder.RunDatabaseName;

    private readonly IDisposable? _lock;

    private RunFolder(string path, bool locked, Func<RecordStore, StoredRun> choose)
    {
        Path = path;
        _lock = locked ? FolderLock.Take(path) : null;
        RecordStore? store = null;
        try
        {
            store = RecordStore.Open(this[DatabaseName], mayWrite: locked);
            Run = choose(store);
            KeptFiles = new KeptFiles(Run, path);
            store.Stored = KeptFiles.Add;
        }
        catch
        {
            store?.Dispose();
            _lock?.Dispose();
            throw;
        }
    }

    public string Path { get; }

    public StoredRun Run { get; }

    public KeptFiles KeptFiles { get; }

    /// <summary>The path of a file in the folder.</summary>
    public string this[string name] => System.IO.Path.Combine(Path, name);

    public static bool ExistsAt(string path) => File.Exists(System.IO.Path.Combine(path, DatabaseName));

    /// <summary>Makes the folder of a new run. It never takes the place of another.</summary>
    public static RunFolder Create(string path, Submission submission) => new(MakeFolder(path), locked: true, store =>
        store.Runs().Count == 0 ? StoredRun.Create(store, submission) : throw Occupied(path));

    /// <summary>The folder that a cluster's run is fetched into: a new one, or one that holds the same run.</summary>
    public static RunFolder For(string path, string id) => new(MakeFolder(path), locked: true, store =>
        store.Runs().All(held => held == id) ? new StoredRun(store, id) : throw Occupied(path));

    /// <summary>Opens a folder for reading, even while its run goes on.</summary>
    public static RunFolder Open(string path) => Open(path, locked: false);

    public static RunFolder OpenToResume(string path) => Open(path, locked: true);

    public void Write(string name, string text) => WholeFile.Write(this[name], text);

    public void Dispose()
    {
        Run.Store.Dispose();
        _lock?.Dispose();
    }

    private static RunFolder Open(string path, bool locked) => ExistsAt(path)
        ? new(path, locked, store => store.Runs() is [var id, ..]
            ? new StoredRun(store, id)
            : throw new InputException($"{path} holds no run: it was stopped before its job was stored. Run the job again."))
        : throw new InputException($"{path} is not the folder of a run or a study: it has no {DatabaseName}.");

    private static string MakeFolder(string path)
    {
        try
        {
            Directory.CreateDirectory(path);
            return path;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot make the folder '{path}': {fault.Message}");
        }
    }

    private static InputException Occupied(string path) =>
        new($"{path} already holds a run. Continue it with 'islands resume {path}', or choose another folder with --out.");
}
