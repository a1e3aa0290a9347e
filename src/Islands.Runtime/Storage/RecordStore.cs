namespace Islands.Runtime.Storage;

/// <summary>A stored run, and the id of its newest summary, which is 0 if it has none.</summary>
/// <param name="Run">The run's id.</param>
/// <param name="Summary">The summary's id.</param>
/// <param name="HasEnded">False if the run goes on, and also if an earlier release stored the summary.</param>
internal readonly record struct CatalogEntry(string Run, long Summary, bool HasEnded);

/// <summary>A number that differs between two stores unless they hold the same records of a run.</summary>
internal sealed record Fingerprint(string Run, long Value);

/// <summary>The SQLite file of a run folder or of a node: the records of its runs. Any thread may use it.</summary>
internal sealed class RecordStore : IDisposable
{
    public const int Format = 1;

    /// <summary>SQLite refuses a value of 1e9 bytes.</summary>
    public const int LargestBody = 900_000_000;

    public const int PageBytes = 4 << 20;

    private const int ApplicationId = 0x49534C44;
    private const int PageRecords = 10_000;
    private const int PageRuns = 500;

    private readonly Database _database;
    private readonly string _path;

    private RecordStore(string path) => (_path, _database) = (path, new Database(path));

    /// <summary>Told of records once they are on disk, on the thread that stored them.</summary>
    public Action<IReadOnlyList<Record>>? Stored { get; set; }

    /// <inheritdoc cref="Database.Delay"/>
    public TimeSpan Delay => _database.Delay;

    /// <summary>Opens the file. Only whoever holds the folder's lock may write, or two would make the file at once.</summary>
    public static RecordStore Open(string path, bool mayWrite = true)
    {
        var store = new RecordStore(path);
        try
        {
            store.Prepare(mayWrite);
            return store;
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    public static RecordStore InMemory() => Open(":memory:");

    /// <summary>Stores all of the records or none, and drops those that they supersede.</summary>
    public void Put(string run, IReadOnlyList<Record> records)
    {
        _database.Write(records.Sum(record => (long)record.Body.Length), () => Insert(run, records));
        Stored?.Invoke(records);
    }

    /// <inheritdoc cref="Database.Fold"/>
    public void Fold() => _database.Fold();

    /// <summary>The position and the length of each record of a kind. No body is read.</summary>
    public IReadOnlyList<(long Position, long Bytes)> Sizes(string run, RecordKind kind) => _database.Query(
        row => (row.GetInt64(0), row.GetInt64(1)),
        "SELECT position, length(body) FROM records WHERE run = $0 AND kind = $1", run, (int)kind);

    public void Remove(string run, Record record) => _database.Write(0, () =>
        _database.Execute("DELETE FROM records WHERE run = $0 AND kind = $1 AND id = $2", run, (int)record.Kind, record.Id));

    /// <summary>The ids of the runs, oldest first.</summary>
    public IReadOnlyList<string> Runs() => _database.Query(
        row => row.GetString(0), $"SELECT run FROM records WHERE kind = {(int)RecordKind.Submission} ORDER BY id");

    public bool Has(string run) => _database.Query(
        _ => true, "SELECT 1 FROM records WHERE run = $0 AND kind = $1 LIMIT 1", run, (int)RecordKind.Submission).Count > 0;

    public bool IsRemoved(string run) => Sizes(run, RecordKind.Removal).Any(removal => removal.Position == Record.Removed);

    /// <summary>The runs, oldest first. No body is read.</summary>
    public IReadOnlyList<CatalogEntry> Catalog() => _database.Query(
        row => new CatalogEntry(row.GetString(0), row.GetInt64(1), row.GetInt64(2) == Record.Ended),
        $"""
        SELECT job.run, coalesce(summary.id, 0), coalesce(summary.position, 0)
        FROM records AS job LEFT JOIN records AS summary ON summary.run = job.run AND summary.kind = $0
            AND summary.id = (SELECT max(id) FROM records WHERE run = job.run AND kind = $0)
        WHERE job.kind = {(int)RecordKind.Submission} ORDER BY job.id
        """,
        (int)RecordKind.Summary);

    /// <summary>
    /// Those of the next few hundred runs, removed ones included. Ids come in stretches, so each is squared twice modulo a
    /// prime before it is added.
    /// </summary>
    public Fingerprint[] Fingerprints(string afterRun) =>
    [
        .. _database.Query(
            row => new Fingerprint(row.GetString(0), row.GetInt64(1)),
            """
            SELECT run, sum(1 + (x * x % 2147483647) * (x * x % 2147483647) % 2147483629)
            FROM (SELECT run, (id % 2147483587 + kind * 178956971) % 2147483647 AS x FROM records WHERE run > $0)
            GROUP BY run ORDER BY run LIMIT $1
            """,
            afterRun, PageRuns),
    ];

    public long LargestId(string run) => Enum.GetValues<RecordKind>().Max(kind =>
        _database.Query(
            row => row.GetInt64(0), "SELECT coalesce(max(id), 0) FROM records WHERE run = $0 AND kind = $1", run, (int)kind)[0]);

    public RecordRange[] Inventory(string run) =>
    [
        .. _database.Query(
            row => new RecordRange((RecordKind)row.GetInt32(0), row.GetInt64(1), row.GetInt64(2)),
            """
            SELECT kind, min(id), max(id)
            FROM (SELECT kind, id, id - row_number() OVER (PARTITION BY kind ORDER BY id) AS stretch FROM records WHERE run = $0)
            GROUP BY kind, stretch ORDER BY kind, min(id)
            """,
            run),
    ];

    /// <summary>The records of a kind, newest first, each read when it is needed. Damaged ones are included.</summary>
    public IEnumerable<Record> Newest(string run, RecordKind kind) => _database
        .Query(row => row.GetInt64(0), "SELECT id FROM records WHERE run = $0 AND kind = $1 ORDER BY id DESC", run, (int)kind)
        .SelectMany(id => Page(run, new RecordRange(kind, id, id)));

    /// <summary>The intact records of a kind from a position on, oldest first.</summary>
    public IEnumerable<Record> All(string run, RecordKind kind, long fromPosition = 0)
    {
        var range = new RecordRange(kind, 0, long.MaxValue);
        while (Page(run, range, fromPosition) is [.., var last] page)
        {
            foreach (var record in page.Where(record => record.IsIntact))
            {
                yield return record;
            }

            range = range with { First = last.Id + 1 };
        }
    }

    /// <summary>The first few megabytes of a range.</summary>
    public Record[] Page(string run, RecordRange range, long fromPosition = 0)
    {
        var page = new List<Record>();
        _database.Use(() =>
        {
            using var command = _database.Command(
                "SELECT id, position, body, hash FROM records WHERE run = $0 AND kind = $1 "
                + "AND id BETWEEN $2 AND $3 AND position >= $4 ORDER BY id",
                run, (int)range.Kind, range.First, range.Last, fromPosition);
            using var rows = command.ExecuteReader();
            for (long bytes = 0; bytes < PageBytes && page.Count < PageRecords && rows.Read(); bytes += page[^1].Body.Length)
            {
                var body = rows.GetValue(2) as byte[] ?? [];
                page.Add(new Record(range.Kind, rows.GetInt64(0), rows.GetInt64(1), body, rows.GetInt64(3)));
            }
        });
        return [.. page];
    }

    public void Dispose() => _database.Dispose();

    private void Prepare(bool mayWrite)
    {
        if (mayWrite)
        {
            _database.OpenToWrite();
        }
        else
        {
            _database.OpenToRead();
        }

        var (application, format, tables) = _database.Query(
            row => (row.GetInt32(0), row.GetInt32(1), row.GetInt32(2)),
            "SELECT *, (SELECT count(*) FROM sqlite_schema) FROM pragma_application_id, pragma_user_version")[0];
        if (application != ApplicationId && tables > 0)
        {
            throw new InputException($"{_path} is a database of some other program.");
        }

        if (format > Format)
        {
            throw new InputException(
                $"{_path} has format {format}, and this release reads up to {Format}. Use a newer release of Islands.");
        }

        if (format == 0 && !mayWrite)
        {
            throw new InputException($"{_path} holds nothing yet.");
        }

        if (format == 0)
        {
            // It lets a removed run give its room back, and can only be chosen for an empty file.
            _database.Use(() => _database.Execute("PRAGMA auto_vacuum = incremental"));
        }

        if (mayWrite)
        {
            _database.ChooseJournal();
        }

        if (format == 0)
        {
            _database.Write(0, () => _database.Execute($"""
                CREATE TABLE records (
                    run TEXT NOT NULL, kind INTEGER NOT NULL, id INTEGER NOT NULL, position INTEGER NOT NULL,
                    hash INTEGER NOT NULL, body BLOB NOT NULL, PRIMARY KEY (run, kind, id));
                CREATE INDEX submissions ON records (id) WHERE kind = {(int)RecordKind.Submission};
                PRAGMA application_id = {ApplicationId};
                PRAGMA user_version = {Format};
                """));
        }
    }

    private void Insert(string run, IReadOnlyList<Record> records)
    {
        using var insert = _database.Command("INSERT OR IGNORE INTO records VALUES ($0, $1, $2, $3, $4, $5)", run, 0, 0, 0, 0, 0);
        foreach (var record in records)
        {
            object[] values = [run, (int)record.Kind, record.Id, record.Position, record.Hash, record.Body];
            for (var i = 0; i < values.Length; i++)
            {
                insert.Parameters[i].Value = values[i];
            }

            insert.ExecuteNonQuery();
        }

        foreach (var kind in records.Select(record => record.Kind).Distinct())
        {
            Prune(run, kind);
        }

        // Also drops what a node that was away brings back of it.
        if (IsRemoved(run))
        {
            _database.Execute("DELETE FROM records WHERE run = $0 AND kind <> $1", run, (int)RecordKind.Removal);
            _database.Query(_ => true, "PRAGMA incremental_vacuum");
        }
    }

    private void Prune(string run, RecordKind kind)
    {
        if (Record.Kept(kind) is { } kept)
        {
            _database.Execute(
                "DELETE FROM records WHERE run = $0 AND kind = $1 AND id IN " +
                "(SELECT id FROM records WHERE run = $0 AND kind = $1 ORDER BY id DESC LIMIT -1 OFFSET $2)",
                run, (int)kind, kept);
        }

        if (kind == RecordKind.LeadingFolder)
        {
            _database.Execute(
                "DELETE FROM records WHERE run = $0 AND kind = $1 AND id IN " +
                "(SELECT id FROM records WHERE run = $0 AND kind = $1 ORDER BY position, id DESC LIMIT -1 OFFSET $2)",
                run, (int)kind, KeptFolder.Leaders);
        }

        if (kind == RecordKind.Snapshot)
        {
            _database.Execute(
                "DELETE FROM records WHERE run = $0 AND kind = $1 AND position < "
                + "(SELECT min(position) FROM records WHERE run = $0 AND kind = $2)",
                run, (int)RecordKind.Journal, (int)RecordKind.Snapshot);
        }
    }
}
