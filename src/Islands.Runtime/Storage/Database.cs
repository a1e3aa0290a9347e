using System.Diagnostics;
using Microsoft.Data.Sqlite;

namespace Islands.Runtime.Storage;

/// <summary>One SQLite connection that any thread may use, with its faults put into the user's words.</summary>
internal sealed class Database : IDisposable
{
    /// <summary>A disk that writes more slowly than this counts as stalled.</summary>
    public const double SlowestBytesPerSecond = 2e6;

    /// <summary>Ends the message of a full disk. A cluster, which waits for room instead, leaves it out.</summary>
    public const string Advice = " What was stored before is whole; make room, and resume.";

    private const int LogBytes = 4 << 20;
    private const int ReadOnly = 8;
    private const int DiskFault = 10;
    private const int Corrupt = 11;
    private const int DiskFull = 13;
    private const int CannotOpen = 14;
    private const int NotADatabase = 26;

    private static readonly TimeSpan FoldEvery = TimeSpan.FromSeconds(1);

    private readonly Lock _gate = new();
    private readonly string _path;
    private SqliteConnection _connection;
    private string? _copyFolder;
    private Timer? _foldTimer;
    private long _foldedAt;
    private long _unfoldedBytes;
    private long _busySince;
    private bool _isFoldDue;
    private bool _isClosed;

    public Database(string path)
    {
        _path = path;
        _connection = Connection(path, SqliteOpenMode.ReadWriteCreate);
    }

    /// <summary>How much longer the present use of the file has taken than its bytes explain. Reading this never waits.</summary>
    public TimeSpan Delay => Volatile.Read(ref _busySince) is var since and not 0
        ? Stopwatch.GetElapsedTime(since) - TimeSpan.FromSeconds(Volatile.Read(ref _unfoldedBytes) / SlowestBytesPerSecond)
        : TimeSpan.Zero;

    private bool IsInMemory => _path == ":memory:";

    private string LogPath => $"{_path}-wal";

    public void OpenToWrite() => Use(_connection.Open);

    /// <summary>Works in a folder that cannot be written, too.</summary>
    public void OpenToRead() => Use(() =>
    {
        try
        {
            _connection.Open();
            Execute("SELECT count(*) FROM sqlite_schema");
        }
        catch (SqliteException fault) when (fault.SqliteErrorCode is CannotOpen or ReadOnly)
        {
            // SQLite wants to make an index of the write-ahead log beside the file.
            _connection.Dispose();
            _connection = new FileInfo(LogPath) is { Exists: true, Length: > 0 }
                ? Connection(CopyWithLog(), SqliteOpenMode.ReadWrite)
                : Connection($"file:{Uri.EscapeDataString(Path.GetFullPath(_path))}?immutable=1", SqliteOpenMode.ReadOnly);
            _connection.Open();
        }
    });

    /// <summary>
    /// A write-ahead log takes one sync for each write, but needs memory that all of the file's users share. On a network file
    /// system they do not, so there it is a rollback journal.
    /// </summary>
    public void ChooseJournal() => Use(() =>
    {
        if (IsInMemory)
        {
            return;
        }

        var isShared = NetworkFolders.Holds(Path.GetDirectoryName(Path.GetFullPath(_path))!);
        Execute($"PRAGMA journal_mode = {(isShared ? "delete" : "wal")}");
        Execute($"PRAGMA synchronous = extra; PRAGMA secure_delete = off; PRAGMA journal_size_limit = {LogBytes}");
        _foldTimer = isShared ? null : new Timer(_ => Fold());
    });

    /// <summary>Makes all of the changes or none.</summary>
    public void Write(long bytes, Action change) => Use(() =>
    {
        _unfoldedBytes = bytes + (_isFoldDue ? _unfoldedBytes : 0);
        using (var transaction = _connection.BeginTransaction())
        {
            change();
            transaction.Commit();
        }

        if (_foldTimer is not null && !_isFoldDue)
        {
            _isFoldDue = true;
            var wait = FoldEvery - Stopwatch.GetElapsedTime(_foldedAt);
            _foldTimer.Change(wait > TimeSpan.Zero ? wait : TimeSpan.Zero, Timeout.InfiniteTimeSpan);
        }
    });

    /// <summary>Moves the write-ahead log into the file, so that a copy of the file alone is up to date.</summary>
    public void Fold()
    {
        try
        {
            Use(() =>
            {
                (_isFoldDue, _foldedAt) = (false, Stopwatch.GetTimestamp());
                Execute("PRAGMA wal_checkpoint(passive)");
                _unfoldedBytes = 0;
            });
        }
        catch (RunFailedException)
        {
            // The file is closed, or its disk is full. The log still holds everything, and the next write meets the fault.
        }
    }

    /// <summary>Only within <see cref="Use"/> or <see cref="Write"/>.</summary>
    public void Execute(string sql, params object[] values)
    {
        using var command = Command(sql, values);
        command.ExecuteNonQuery();
    }

    public List<T> Query<T>(Func<SqliteDataReader, T> read, string sql, params object[] values)
    {
        var results = new List<T>();
        Use(() =>
        {
            using var command = Command(sql, values);
            using var rows = command.ExecuteReader();
            while (rows.Read())
            {
                results.Add(read(rows));
            }
        });
        return results;
    }

    /// <summary>Only within <see cref="Use"/> or <see cref="Write"/>.</summary>
    public SqliteCommand Command(string sql, params object[] values)
    {
        var command = _connection.CreateCommand();
        command.CommandText = sql;
        for (var i = 0; i < values.Length; i++)
        {
            command.Parameters.AddWithValue($"${i}", values[i]);
        }

        return command;
    }

    public void Use(Action work)
    {
        lock (_gate)
        {
            if (_isClosed)
            {
                throw new RunFailedException($"{_path} has been closed.");
            }

            var outer = _busySince;
            Volatile.Write(ref _busySince, outer == 0 ? Stopwatch.GetTimestamp() : outer);
            try
            {
                work();
            }
            catch (SqliteException fault)
            {
                throw Explain(fault);
            }
            finally
            {
                Volatile.Write(ref _busySince, outer);
            }
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _isClosed = true;
            _foldTimer?.Dispose();
            _connection.Dispose();
            if (_copyFolder is not null)
            {
                ScratchFolder.Remove(_copyFolder);
            }
        }
    }

    private static SqliteConnection Connection(string source, SqliteOpenMode mode) =>
        new(new SqliteConnectionStringBuilder { DataSource = source, Mode = mode, Pooling = false }.ToString());

    private string CopyWithLog()
    {
        _copyFolder = Directory.CreateTempSubdirectory("islands-").FullName;
        var copy = Path.Combine(_copyFolder, Path.GetFileName(_path));
        foreach (var (from, to) in new[] { (_path, copy), (LogPath, $"{copy}-wal") })
        {
            // File.Copy would carry the lack of permission to write over.
            using var source = new FileStream(from, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            using var target = File.Create(to);
            source.CopyTo(target);
        }

        return copy;
    }

    private Exception Explain(SqliteException fault) => fault.SqliteErrorCode switch
    {
        NotADatabase => new InputException($"{_path} is not a database of Islands."),
        Corrupt => new RunFailedException($"{_path} is damaged: {fault.Message}", fault),
        DiskFull or DiskFault => new RunFailedException(
            $"Cannot write {_path}: the disk is full{(fault.SqliteErrorCode == DiskFull ? "" : " or failing")}.{Advice}", fault),
        _ => new RunFailedException($"Cannot use {_path}: {fault.Message}", fault),
    };
}
