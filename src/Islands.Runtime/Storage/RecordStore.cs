using Microsoft.Data.Sqlite;

namespace Islands.Runtime.Storage;

/// <summary>The SQLite file of a run folder or of a node: the records of its runs. Any thread may use it.</summary>
internal sealed class RecordStore : IDisposable
{
    public const int Format = 1;

    /// <summary>SQLite refuses a value of 1e9 bytes.</summary>
    public const int LargestBody = 900_000_000;

    private const int ApplicationId = 0x49534C44;
    private const int PageBytes = 4 << 20;
    private const int PageRecords = 10_000;
    private const int DiskFull = 13;
    private const int DiskFault = 10;
    private const int Corrupt = 11;
    private const int NotADatabase = 26;

    private readonly Lock _gate = new();
    private readonly SqliteConnection _connection;
    private readonly string _path;
    private bool _isClosed;

    private RecordStore(string path)
    {
        _path = path;
        _connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString());
    }

    /// <summary>Told of records once they are on disk, on the thread that stored them.</summary>
    public Action<IReadOnlyList<Record>>? Stored { get; set; }

    /// <summary>Opens the file. Only whoever holds the folder's lock may make it, or two would do so at once.</summary>
    public static RecordStore Open(string path, bool mayCreate = true)
    {
        var store = new RecordStore(path);
        try
        {
            store.Use(() => store.Prepare(mayCreate));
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
        Insert(run, records);
        Stored?.Invoke(records);
    }

    /// <summary>The position and the length of each record of a kind. No body is read.</summary>
    public IReadOnlyList<(long Position, long Bytes)> Sizes(string run, RecordKind kind) => Query(
        row => (row.GetInt64(0), row.GetInt64(1)),
        "SELECT position, length(body) FROM records WHERE run = $0 AND kind = $1", run, (int)kind);

    public void Remove(string run, Record record) =>
        Use(() => Execute("DELETE FROM records WHERE run = $0 AND kind = $1 AND id = $2", run, (int)record.Kind, record.Id));

    /// <summary>The ids of the runs, oldest first.</summary>
    public IReadOnlyList<string> Runs() =>
        Query(row => row.GetString(0), "SELECT run FROM records WHERE kind = $0 ORDER BY id", (int)RecordKind.Submission);

    public long LargestId(string run) => Enum.GetValues<RecordKind>().Max(kind =>
        Query(
            row => row.GetInt64(0), "SELECT coalesce(max(id), 0) FROM records WHERE run = $0 AND kind = $1", run, (int)kind)[0]);

    public RecordRange[] Inventory(string run) =>
    [
        .. Query(
            row => new RecordRange((RecordKind)row.GetInt32(0), row.GetInt64(1), row.GetInt64(2)),
            """
            SELECT kind, min(id), max(id)
            FROM (SELECT kind, id, id - row_number() OVER (PARTITION BY kind ORDER BY id) AS stretch FROM records WHERE run = $0)
            GROUP BY kind, stretch ORDER BY kind, min(id)
            """,
            run),
    ];

    /// <summary>The records of a kind, newest first, each read when it is needed. Damaged ones are included.</summary>
    public IEnumerable<Record> Newest(string run, RecordKind kind) =>
        Query(row => row.GetInt64(0), "SELECT id FROM records WHERE run = $0 AND kind = $1 ORDER BY id DESC", run, (int)kind)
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
    public Record[] Page(string run, RecordRange range, long fromPosition = 0) => Use(() =>
    {
        using var command = Command(
            "SELECT id, position, body, hash FROM records WHERE run = $0 AND kind = $1 "
            + "AND id BETWEEN $2 AND $3 AND position >= $4 ORDER BY id",
            run, (int)range.Kind, range.First, range.Last, fromPosition);
        using var rows = command.ExecuteReader();
        var page = new List<Record>();
        for (long bytes = 0; bytes < PageBytes && page.Count < PageRecords && rows.Read(); bytes += page[^1].Body.Length)
        {
            page.Add(
                new Record(range.Kind, rows.GetInt64(0), rows.GetInt64(1), rows.GetValue(2) as byte[] ?? [], rows.GetInt64(3)));
        }

        return page.ToArray();
    });

    public void Dispose()
    {
        lock (_gate)
        {
            _isClosed = true;
            _connection.Dispose();
        }
    }

    private bool Prepare(bool mayCreate)
    {
        _connection.Open();
        var (application, format, tables) = Query(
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

        if (format == 0 && !mayCreate)
        {
            throw new InputException($"{_path} holds nothing yet.");
        }

        if (format == 0)
        {
            Execute($"""
                PRAGMA journal_mode = wal;
                BEGIN;
                CREATE TABLE records (
                    run TEXT NOT NULL, kind INTEGER NOT NULL, id INTEGER NOT NULL, position INTEGER NOT NULL,
                    hash INTEGER NOT NULL, body BLOB NOT NULL, PRIMARY KEY (run, kind, id));
                CREATE INDEX submissions ON records (id) WHERE kind = {(int)RecordKind.Submission};
                PRAGMA application_id = {ApplicationId};
                PRAGMA user_version = {Format};
                COMMIT;
                """);
        }

        return Execute($"PRAGMA synchronous = full; PRAGMA secure_delete = off; PRAGMA journal_size_limit = {PageBytes}");
    }

    private void Insert(string run, IReadOnlyList<Record> records) => Use(() =>
    {
        using var transaction = _connection.BeginTransaction();
        using var insert = Command("INSERT OR IGNORE INTO records VALUES ($0, $1, $2, $3, $4, $5)", run, 0, 0, 0, 0, 0);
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

        transaction.Commit();
        return true;
    });

    private void Prune(string run, RecordKind kind)
    {
        if (Record.Kept(kind) is { } kept)
        {
            Execute(
                "DELETE FROM records WHERE run = $0 AND kind = $1 AND id IN " +
                "(SELECT id FROM records WHERE run = $0 AND kind = $1 ORDER BY id DESC LIMIT -1 OFFSET $2)",
                run, (int)kind, kept);
        }

        if (kind == RecordKind.LeadingFolder)
        {
            Execute(
                "DELETE FROM records WHERE run = $0 AND kind = $1 AND id IN " +
                "(SELECT id FROM records WHERE run = $0 AND kind = $1 ORDER BY position, id DESC LIMIT -1 OFFSET $2)",
                run, (int)kind, KeptFolder.Leaders);
        }

        if (kind == RecordKind.Snapshot)
        {
            Execute(
                "DELETE FROM records WHERE run = $0 AND kind = $1 AND position < "
                + "(SELECT min(position) FROM records WHERE run = $0 AND kind = $2)",
                run, (int)RecordKind.Journal, (int)RecordKind.Snapshot);
        }
    }

    private bool Execute(string sql, params object[] values)
    {
        using var command = Command(sql, values);
        return command.ExecuteNonQuery() > 0;
    }

    private List<T> Query<T>(Func<SqliteDataReader, T> read, string sql, params object[] values) => Use(() =>
    {
        using var command = Command(sql, values);
        using var rows = command.ExecuteReader();
        var results = new List<T>();
        while (rows.Read())
        {
            results.Add(read(rows));
        }

        return results;
    });

    private SqliteCommand Command(string sql, params object[] values)
    {
        var command = _connection.CreateCommand();
        command.CommandText = sql;
        for (var i = 0; i < values.Length; i++)
        {
            command.Parameters.AddWithValue($"${i}", values[i]);
        }

        return command;
    }

    private T Use<T>(Func<T> work)
    {
        lock (_gate)
        {
            try
            {
                return _isClosed ? throw new RunFailedException($"{_path} has been closed.") : work();
            }
            catch (SqliteException fault)
            {
                throw fault.SqliteErrorCode switch
                {
                    NotADatabase => new InputException($"{_path} is not a database of Islands."),
                    Corrupt => new RunFailedException($"{_path} is damaged: {fault.Message}", fault),
                    DiskFull or DiskFault => new RunFailedException(
                        $"Cannot write {_path}: the disk is full{(fault.SqliteErrorCode == DiskFull ? "" : " or failing")}. " +
                        "What was stored before is whole; make room, and resume.", fault),
                    _ => (Exception)new RunFailedException($"Cannot use {_path}: {fault.Message}", fault),
                };
            }
        }
    }
}
