using System.Globalization;

namespace Islands.Runtime.Cluster;

/// <summary>A host and a port, as users write them.</summary>
internal sealed record Endpoint(string Host, int Port)
{
    public const int DefaultPort = 7700;

    public bool IsWildcard => Host is "0.0.0.0" or "::";

    public static Endpoint Parse(string text, string option)
    {
        var valid = Uri.TryCreate($"tcp://{text.Trim()}", UriKind.Absolute, out var uri)
            && uri is { Host.Length: > 0, Port: not 0, UserInfo: "", PathAndQuery: "/", Fragment: "" };
        return valid
            ? new Endpoint(uri!.DnsSafeHost, uri.Port < 0 ? DefaultPort : uri.Port)
            : throw new InputException(
                $"{option} takes HOST:PORT with a port from 1 to 65535, such as 127.0.0.1:{DefaultPort}, not '{text}'.");
    }

    public static IReadOnlyList<Endpoint> ParseList(string text, string option) =>
        [.. text.TrimEnd(',').Split(',').Select(part => Parse(part, option)).Distinct()];

    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{(Host.Contains(':') ? $"[{Host}]" : Host)}:{Port}");
}
