using System.Collections.Concurrent;
using System.Globalization;

namespace Islands.Runtime.Cluster;

/// <summary>
/// Writes a node's log on a thread of its own. The log may lie on the very disk that is full or has stalled, and must then lose
/// lines rather than stop the node.
/// </summary>
internal sealed class NodeLog : IDisposable
{
    private const int MostWaiting = 10_000;
    private static readonly TimeSpan FlushLimit = TimeSpan.FromSeconds(2);

    private readonly BlockingCollection<string?> _lines = new(MostWaiting);
    private readonly Thread _writer;

    public NodeLog(Action<string> write)
    {
        _writer = new Thread(() => WriteAll(write)) { IsBackground = true, Name = "log" };
        _writer.Start();
    }

    public void Add(string text) =>
        _lines.TryAdd(string.Create(CultureInfo.InvariantCulture, $"{DateTime.Now:yyyy-MM-dd HH:mm:ss.f} {text.TrimEnd()}"));

    public void Dispose()
    {
        _lines.TryAdd(null);
        _writer.Join(FlushLimit);
    }

    private void WriteAll(Action<string> write)
    {
        while (_lines.Take() is { } line)
        {
            try
            {
                write(line);
            }
            catch (IOException)
            {
                // The line is lost.
            }
        }
    }
}
