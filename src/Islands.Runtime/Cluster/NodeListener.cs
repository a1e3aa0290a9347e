using System.Net;
using System.Net.Sockets;
using System.Text;
using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Cluster;

/// <summary>What answers at a node's listener.</summary>
internal interface INodeServer
{
    /// <summary>The loopback port of Akka's remoting, which does its own TLS.</summary>
    int InnerPort { get; }

    Task<Handshake> AnswerHandshakeAsync(Handshake caller);

    Task<IMessage> AskAsync(IMessage request);
}

/// <summary>
/// A node's one port. Clients, and nodes that look for the cluster, are served here; Akka's connections are passed on unread.
/// So a client needs no address of its own, may call the node by any name, and is told why it is refused.
/// </summary>
internal sealed class NodeListener : IDisposable
{
    private const int TlsHeader = 5;
    private const byte TlsHandshake = 22;
    private static readonly byte[] Marker = Encoding.ASCII.GetBytes(ClientSession.ServerName);
    private static readonly TimeSpan StillHereEvery = TimeSpan.FromSeconds(1);

    private readonly TcpListener _listener;
    private readonly Certificates _certificates;
    private readonly TimeSpan _patience;
    private readonly INodeServer _server;
    private readonly Action<string> _complain;

    public NodeListener(
        Endpoint listen, Certificates certificates, TimeSpan patience, INodeServer server, Action<string> complain)
    {
        (_certificates, _patience, _server, _complain) = (certificates, patience, server, complain);
        try
        {
            var address = IPAddress.TryParse(listen.Host, out var literal)
                ? literal
                : Dns.GetHostAddresses(listen.Host).MinBy(a => a.AddressFamily)!;
            _listener = new TcpListener(address, listen.Port);
            if (address.Equals(IPAddress.IPv6Any))
            {
                _listener.Server.DualMode = true;
            }

            _listener.Start();
        }
        catch (SocketException fault)
        {
            throw new RunFailedException($"Cannot listen on {listen}: {fault.Message}.");
        }

        _ = AcceptAsync();
    }

    public void Dispose() => _listener.Dispose();

    private static async Task RelayAsync(Socket outside, int innerPort)
    {
        using var inside = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        outside.NoDelay = true;
        outside.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
        await inside.ConnectAsync(IPAddress.Loopback, innerPort);
        using NetworkStream there = new(outside), here = new(inside);
        await Task.WhenAny(there.CopyToAsync(here), here.CopyToAsync(there));
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            try
            {
                _ = AdmitAsync(await _listener.AcceptSocketAsync());
            }
            catch (SocketException fault) when (fault.SocketErrorCode != SocketError.OperationAborted)
            {
                // Out of file handles, or a caller that gave up; neither lasts.
                await Task.Delay(100);
            }
            catch (Exception fault) when (fault is SocketException or ObjectDisposedException or InvalidOperationException)
            {
                return;
            }
        }
    }

    private async Task AdmitAsync(Socket socket)
    {
        var caller = (socket.RemoteEndPoint as IPEndPoint)?.Address;
        try
        {
            var hello = await PeekHelloAsync(socket);
            await (hello.AsSpan().IndexOf(Marker) >= 0 ? ServeAsync(socket) : RelayAsync(socket, _server.InnerPort));
        }
        catch (MismatchException mismatch)
        {
            _complain($"Refused a caller from {caller}: {mismatch.Message}.");
        }
        catch (Exception fault) when (ClientSession.IsBreak(fault))
        {
            // The caller went away, or never spoke TLS.
        }
        finally
        {
            socket.Dispose();
        }
    }

    /// <summary>The first TLS record, left in the socket for whoever serves it.</summary>
    private async Task<byte[]> PeekHelloAsync(Socket socket)
    {
        using var timeout = new CancellationTokenSource(_patience);
        var bytes = new byte[TlsHeader + ushort.MaxValue];
        while (true)
        {
            var count = await socket.ReceiveAsync(bytes, SocketFlags.Peek, timeout.Token);
            if (count == 0 || bytes[0] != TlsHandshake)
            {
                throw new IOException("Not TLS.");
            }

            if (count >= TlsHeader && count >= TlsHeader + ((bytes[3] << 8) | bytes[4]))
            {
                return bytes[..count];
            }

            await Task.Delay(10, timeout.Token);
        }
    }

    private async Task ServeAsync(Socket socket)
    {
        using var session = await ClientSession.AcceptAsync(socket, _certificates, _patience);
        var fits = session.Peer.Version == Handshake.OwnVersion;
        var greeting = fits ? await _server.AnswerHandshakeAsync(session.Peer) : new Handshake(Handshake.OwnVersion);
        await session.WriteAsync(greeting.ToBytes());
        if (!fits)
        {
            throw new MismatchException(
                $"it runs version {session.Peer.Version}, and this node version {Handshake.OwnVersion}");
        }

        while (true)
        {
            var answer = _server.AskAsync(Wire.Unpack(await session.ReadAsync()));
            while (await Task.WhenAny(answer, Task.Delay(StillHereEvery)) != answer)
            {
                await session.WriteAsync([]);
            }

            await session.WriteAsync(Wire.Pack(await answer));
        }
    }
}
