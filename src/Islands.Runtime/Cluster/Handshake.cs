using System.Text.Json;
using System.Text.Json.Serialization;

namespace Islands.Runtime.Cluster;

/// <summary>
/// What both sides say first at a node's listener. It is JSON, so that any two releases can tell each other who they are.
/// </summary>
/// <param name="Version">
/// The release and the protocol. A cluster admits one, since results are the same only within a release.
/// </param>
internal sealed record Handshake(string Version)
{
    public static readonly string OwnVersion =
        $"{typeof(Handshake).Assembly.GetName().Version!.ToString(3)} (protocol {Wire.Protocol})";

    /// <summary>The node's advertised address; empty from a client.</summary>
    public string Address { get; init; } = "";

    /// <summary>Tells a node that it has reached itself, under whatever name.</summary>
    public Guid Process { get; init; }

    /// <summary>The addresses of the cluster that the node is up in, oldest first; none if it is in none.</summary>
    public string[] Members { get; init; } = [];

    /// <summary>How many of those members are seeds.</summary>
    public int Seeds { get; init; }

    /// <summary>From the caller: "may I found the cluster?" In the answer: "you may".</summary>
    public bool Founding { get; init; }

    /// <summary>Whether the node looks host names up in IPv6.</summary>
    public bool UsesIPv6 { get; init; }

    /// <summary>From the caller: "try to reach me at my address".</summary>
    public bool AsksCallBack { get; init; }

    /// <summary>In the answer: why that failed.</summary>
    public string? CallBackFault { get; init; }

    /// <summary>From the caller: why it stays out of the cluster.</summary>
    public string? Obstacle { get; init; }

    public static Handshake Read(byte[] json) =>
        JsonSerializer.Deserialize(json, HandshakeJson.Default.Handshake) ?? throw new JsonException("An empty handshake.");

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, HandshakeJson.Default.Handshake);
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(Handshake))]
internal sealed partial class HandshakeJson : JsonSerializerContext;
