using System.Buffers.Binary;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;

namespace Islands.Runtime.Cluster;

/// <summary>The two sides do not belong together, and trying again will not help. The message names the cause.</summary>
internal sealed class MismatchException(string message) : Exception(message);

/// <summary>
/// Messages with their lengths, over mutual TLS at a node's listener. An empty one says that the answer is still coming.
/// </summary>
internal sealed class ClientSession : IDisposable
{
    /// <summary>The server name by which the listener tells such a caller from Akka's remoting.</summary>
    public const string ServerName = "door.islands.invalid";

    private const int Piece = 1 << 16;
    private const int LongestMessage = 1 << 30;

    private readonly SslStream _stream;
    private readonly TimeSpan _patience;
    private string? _refusal;

    private ClientSession(Socket socket, Certificates certificates, TimeSpan patience)
    {
        socket.NoDelay = true;
        _patience = patience;
        _stream = new SslStream(new NetworkStream(socket, ownsSocket: true), false, (_, peer, _, _) =>
            (_refusal = certificates.FaultOf(peer)) is null);
    }

    /// <summary>What the other side said first.</summary>
    public Handshake Peer { get; private set; } = new("");

    /// <summary>Whether an exception only means that the other side is away, or is not a node.</summary>
    public static bool IsBreak(Exception fault) =>
        fault is IOException or SocketException or AuthenticationException or OperationCanceledException
            or JsonException or ObjectDisposedException;

    /// <summary>A break in a few words, with no full stop.</summary>
    public static string Describe(Exception fault) => fault switch
    {
        SocketException => fault.Message,
        OperationCanceledException => "No answer in time",
        _ => "It closed the connection, or is not a node",
    };

    /// <summary>A node's answer to a handshake, or else why there is none.</summary>
    public static async Task<(Handshake? Answer, string? Fault)> GreetAsync(
        Endpoint node, Certificates certificates, Handshake handshake, TimeSpan patience)
    {
        try
        {
            using var session = await OpenAsync(node, certificates, handshake, patience);
            return (session.Peer, null);
        }
        catch (Exception fault) when (fault is MismatchException || IsBreak(fault))
        {
            return (null, fault is MismatchException ? fault.Message : Describe(fault));
        }
    }

    /// <exception cref="MismatchException">The node has other certificates or another version.</exception>
    public static async Task<ClientSession> OpenAsync(
        Endpoint node, Certificates certificates, Handshake handshake, TimeSpan patience)
    {
        using var timeout = new CancellationTokenSource(patience);
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        ClientSession? session = null;
        try
        {
            await socket.ConnectAsync(node.Host, node.Port, timeout.Token);
            session = new ClientSession(socket, certificates, patience);
            await session._stream.AuthenticateAsClientAsync(
                new SslClientAuthenticationOptions
                {
                    TargetHost = ServerName,
                    ClientCertificateContext = SslStreamCertificateContext.Create(certificates.Own, null, offline: true),
                    CertificateChainPolicy = certificates.Policy(),
                },
                timeout.Token);
            await session.WriteAsync(handshake.ToBytes());
            session.Peer = Handshake.Read(await session.ReadAsync());
            if (session.Peer.Version != handshake.Version)
            {
                throw new MismatchException(
                    $"{node} runs Islands version {session.Peer.Version}, and this is version {handshake.Version}. "
                    + "A cluster and its clients need the same one.");
            }

            return session;
        }
        catch (Exception fault)
        {
            session?.Dispose();
            socket.Dispose();
            if (fault is AuthenticationException && session?._refusal is { } reason)
            {
                throw new MismatchException(
                    $"The certificate of {node} is refused: it {reason}. "
                    + $"Both sides need the same set; this one is in {certificates.Folder}.");
            }

            throw;
        }
    }

    /// <exception cref="MismatchException">The caller's certificate is not this cluster's.</exception>
    public static async Task<ClientSession> AcceptAsync(Socket socket, Certificates certificates, TimeSpan patience)
    {
        using var timeout = new CancellationTokenSource(patience);
        var session = new ClientSession(socket, certificates, patience);
        try
        {
            await session._stream.AuthenticateAsServerAsync(
                new SslServerAuthenticationOptions
                {
                    ServerCertificateContext = SslStreamCertificateContext.Create(certificates.Own, null, offline: true),
                    ClientCertificateRequired = true,
                    CertificateChainPolicy = certificates.Policy(),
                    CertificateRevocationCheckMode = X509RevocationMode.NoCheck,
                },
                timeout.Token);
            session.Peer = Handshake.Read(await session.ReadAsync());
            return session;
        }
        catch (Exception) when (session._refusal is { } reason)
        {
            session.Dispose();
            throw new MismatchException($"its certificate {reason}");
        }
    }

    public async Task WriteAsync(byte[] message)
    {
        var header = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(header, message.Length);
        await InPiecesAsync(header, (piece, timeout) => _stream.WriteAsync(piece, timeout));
        await InPiecesAsync(message, (piece, timeout) => _stream.WriteAsync(piece, timeout));
    }

    public async Task<byte[]> ReadAsync()
    {
        var header = new byte[sizeof(int)];
        var length = 0;
        while (length == 0)
        {
            await InPiecesAsync(header, _stream.ReadExactlyAsync);
            length = BinaryPrimitives.ReadInt32LittleEndian(header);
        }

        if (length is < 0 or > LongestMessage)
        {
            throw new IOException("The message has an impossible length.");
        }

        var message = new byte[length];
        await InPiecesAsync(message, _stream.ReadExactlyAsync);
        return message;
    }

    public void Dispose() => _stream.Dispose();

    /// <summary>The time limit is for each piece, so that a large message may take as long as it keeps moving.</summary>
    private async Task InPiecesAsync(Memory<byte> bytes, Func<Memory<byte>, CancellationToken, ValueTask> move)
    {
        for (var at = 0; at < bytes.Length; at += Piece)
        {
            using var timeout = new CancellationTokenSource(_patience);
            await move(bytes.Slice(at, Math.Min(Piece, bytes.Length - at)), timeout.Token);
        }
    }
}
