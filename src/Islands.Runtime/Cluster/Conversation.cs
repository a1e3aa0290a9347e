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
/// Messages with their lengths, over mutual TLS at a node's door. An empty one says that the answer is still coming.
/// </summary>
internal sealed class Conversation : IDisposable
{
    /// <summary>The server name by which the door tells such a caller from Akka's remoting.</summary>
    public const string ServerName = "door.islands.invalid";

    private const int Piece = 1 << 16;
    private const int LongestMessage = 1 << 30;

    private readonly SslStream _stream;
    private readonly TimeSpan _patience;
    private string? _refusal;

    private Conversation(Socket socket, Certificates certificates, TimeSpan patience)
    {
        socket.NoDelay = true;
        _patience = patience;
        _stream = new SslStream(new NetworkStream(socket, ownsSocket: true), false, (_, peer, _, _) =>
            (_refusal = certificates.FaultOf(peer)) is null);
    }

    /// <summary>What the other side said first.</summary>
    public Greeting Peer { get; private set; } = new("");

    /// <summary>Whether an exception only means that the other side is away, or is not a node.</summary>
    public static bool IsBreak(Exception fault) =>
        fault is IOException or SocketException or AuthenticationException or OperationCanceledException
            or JsonException or ObjectDisposedException;

    /// <exception cref="MismatchException">The node has other certificates or another version.</exception>
    public static async Task<Conversation> OpenAsync(
        Endpoint node, Certificates certificates, Greeting greeting, TimeSpan patience)
    {
        using var timeout = new CancellationTokenSource(patience);
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        Conversation? conversation = null;
        try
        {
            await socket.ConnectAsync(node.Host, node.Port, timeout.Token);
            conversation = new Conversation(socket, certificates, patience);
            await conversation._stream.AuthenticateAsClientAsync(
                new SslClientAuthenticationOptions
                {
                    TargetHost = ServerName,
                    ClientCertificateContext = SslStreamCertificateContext.Create(certificates.Own, null, offline: true),
                    CertificateChainPolicy = certificates.Policy(),
                },
                timeout.Token);
            await conversation.WriteAsync(greeting.ToBytes());
            conversation.Peer = Greeting.Read(await conversation.ReadAsync());
            if (conversation.Peer.Version != greeting.Version)
            {
                throw new MismatchException(
                    $"{node} runs Islands version {conversation.Peer.Version}, and this is version {greeting.Version}. "
                    + "A cluster and its clients need the same one.");
            }

            return conversation;
        }
        catch (Exception fault)
        {
            conversation?.Dispose();
            socket.Dispose();
            if (fault is AuthenticationException && conversation?._refusal is { } reason)
            {
                throw new MismatchException(
                    $"The certificate of {node} is refused: it {reason}. "
                    + $"Both sides need the same set; this one is in {certificates.Folder}.");
            }

            throw;
        }
    }

    /// <exception cref="MismatchException">The caller's certificate is not this cluster's.</exception>
    public static async Task<Conversation> AcceptAsync(Socket socket, Certificates certificates, TimeSpan patience)
    {
        using var timeout = new CancellationTokenSource(patience);
        var conversation = new Conversation(socket, certificates, patience);
        try
        {
            await conversation._stream.AuthenticateAsServerAsync(
                new SslServerAuthenticationOptions
                {
                    ServerCertificateContext = SslStreamCertificateContext.Create(certificates.Own, null, offline: true),
                    ClientCertificateRequired = true,
                    CertificateChainPolicy = certificates.Policy(),
                    CertificateRevocationCheckMode = X509RevocationMode.NoCheck,
                },
                timeout.Token);
            conversation.Peer = Greeting.Read(await conversation.ReadAsync());
            return conversation;
        }
        catch (Exception) when (conversation._refusal is { } reason)
        {
            conversation.Dispose();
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
