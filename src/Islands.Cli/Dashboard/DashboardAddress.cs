using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Islands.Runtime;

namespace Islands.Cli.Dashboard;

/// <summary>Where the dashboard listens, and by which names it may be asked for. Without a port it finds one.</summary>
internal sealed record DashboardAddress(string Host, int? Port)
{
    public const int UsualPort = 7780;

    private const string Loopback = "127.0.0.1";

    /// <summary>One more name of this machine, such as a node's advertised one.</summary>
    public string? Alias { get; init; }

    /// <summary>Reads nothing, PORT or HOST:PORT. Null for anything else.</summary>
    public static DashboardAddress? Parse(string? text)
    {
        if (text is null)
        {
            return new(Loopback, null);
        }

        var colon = text.LastIndexOf(':');
        var host = colon < 0 ? Loopback : text[..colon].Trim('[', ']');
        return ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var port)
            && Uri.CheckHostName(host) != UriHostNameType.Unknown
            ? new(host, port)
            : null;
    }

    public IPAddress Resolve()
    {
        try
        {
            return IPAddress.TryParse(Host, out var address) ? address
                : IsLocalhost(Host) ? IPAddress.Loopback
                : Dns.GetHostAddresses(Host).OrderBy(found => found.AddressFamily).First();
        }
        catch (SocketException fault)
        {
            throw new InputException($"--dashboard cannot find the host '{Host}': {fault.Message}");
        }
    }

    /// <summary>
    /// A web site can point its own name at this machine and so read the dashboard through a visitor's browser. Only names that
    /// are known to be ours prevent that. The port is free, since a tunnel changes it.
    /// </summary>
    public bool Admits(string host, IPAddress listening)
    {
        var isOpen = !IPAddress.IsLoopback(listening);
        return IPAddress.TryParse(host, out var address)
            ? isOpen || IPAddress.IsLoopback(address)
            : IsLocalhost(host) || Is(host, Host) || (isOpen && (Is(host, Alias) || Is(host, Dns.GetHostName())));
    }

    private static bool IsLocalhost(string host) => Is(host, "localhost");

    private static bool Is(string host, string? name) => host.Equals(name, StringComparison.OrdinalIgnoreCase);
}
