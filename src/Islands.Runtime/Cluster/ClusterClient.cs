using System.Diagnostics;
using System.Net.Sockets;
using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Cluster;

/// <summary>
/// Asks the coordinator, through whichever node answers. It is no member, and only calls out. Every request may safely be
/// repeated, so a broken connection or a moving coordinator just means asking again.
/// </summary>
internal sealed class ClusterClient(IReadOnlyList<Endpoint> nodes, Certificates certificates) : IDisposable
{
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan FailoverLimit = TimeSpan.FromSeconds(30);

    private readonly List<Endpoint> _nodes = [.. nodes];
    private readonly Stack<ClientSession> _idle = new();
    private bool _hasAnswered;

    /// <summary>Once set, the client waits for the cluster however long it is away, and says so through this.</summary>
    public Action<string>? WhileAway { get; set; }

    public async Task<T> CallAsync<T>(IMessage request) => Refusal.Unwrap<T>(await AskAsync(request));

    /// <exception cref="RunFailedException">The cluster is out of reach, or does not fit this client.</exception>
    public async Task<IMessage> AskAsync(IMessage request)
    {
        var bytes = Wire.Pack(request);
        Stopwatch? away = null;
        var hasSaidSo = false;
        while (true)
        {
            var faults = new List<string>();
            var isAnyoneThere = false;
            foreach (var node in Routes())
            {
                var answer = await TryAsync(node, bytes, faults);
                if (answer is not (null or Refusal { Kind: RefusalKind.Unavailable }))
                {
                    _hasAnswered = true;
                    return answer;
                }

                isAnyoneThere |= answer is not null;
                if (answer is Refusal refusal)
                {
                    faults.Add(refusal.Reason);
                }
            }

            away ??= Stopwatch.StartNew();
            var message = $"Cannot reach the cluster. {string.Join(" ", faults.Distinct())}";
            if (WhileAway is null && (away.Elapsed > FailoverLimit || !(isAnyoneThere || _hasAnswered)))
            {
                throw new RunFailedException(message);
            }

            if (!hasSaidSo && away.Elapsed > Silence)
            {
                WhileAway?.Invoke($"{message} Still trying.");
                hasSaidSo = true;
            }

            await Task.Delay(300);
        }
    }

    public void Dispose()
    {
        lock (_idle)
        {
            while (_idle.TryPop(out var session))
            {
                session.Dispose();
            }
        }
    }

    /// <summary>First null, for a connection that is already open, then every node that is known.</summary>
    private Endpoint?[] Routes()
    {
        lock (_idle)
        {
            return [null, .. _nodes];
        }
    }

    private async Task<IMessage?> TryAsync(Endpoint? node, byte[] request, List<string> faults)
    {
        ClientSession? session = null;
        try
        {
            session = node is null ? TakeIdle() : await OpenAsync(node);
            if (session is null)
            {
                return null;
            }

            await session.WriteAsync(request);
            var answer = Wire.Unpack(await session.ReadAsync());
            if (answer is not Refusal { Kind: RefusalKind.Unavailable })
            {
                lock (_idle)
                {
                    _idle.Push(session);
                    session = null;
                }
            }

            return answer;
        }
        catch (MismatchException mismatch)
        {
            faults.Add(mismatch.Message);
        }
        catch (Exception fault) when (ClientSession.IsBreak(fault))
        {
            if (node is not null)
            {
                faults.Add($"{node}: {ClientSession.Describe(fault)}.");
            }
        }
        finally
        {
            session?.Dispose();
        }

        return null;
    }

    private ClientSession? TakeIdle()
    {
        lock (_idle)
        {
            return _idle.TryPop(out var session) ? session : null;
        }
    }

    private async Task<ClientSession> OpenAsync(Endpoint node)
    {
        var session = await ClientSession.OpenAsync(node, certificates, new Handshake(Handshake.OwnVersion), Silence);
        lock (_idle)
        {
            // The other members will do if the named nodes are lost.
            _nodes.AddRange(
                [.. session.Peer.Members.Select(member => Endpoint.Parse(member, "--advertise")).Except(_nodes)]);
        }

        return session;
    }
}
