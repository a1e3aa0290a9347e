using System.Net;
using System.Net.Sockets;

namespace Islands.Runtime.Cluster;

/// <summary>Akka looks all host names up in one address family, IPv4 unless it is told otherwise.</summary>
internal static class HostNames
{
    /// <summary>Whether some of these names have IPv6 addresses alone.</summary>
    public static async Task<bool> NeedIPv6Async(IEnumerable<Endpoint> nodes) =>
        (await Task.WhenAll(nodes.Distinct().Select(node => LacksAsync(node, inIPv6: false)))).Contains(true);

    /// <summary>Whether it is a name that has addresses, but none in that family.</summary>
    public static async Task<bool> LacksAsync(Endpoint node, bool inIPv6)
    {
        var family = inIPv6 ? AddressFamily.InterNetworkV6 : AddressFamily.InterNetwork;
        try
        {
            return !IPAddress.TryParse(node.Host, out _) && await Dns.GetHostAddressesAsync(node.Host) is [_, ..] addresses
                && !Array.Exists(addresses, address => address.AddressFamily == family);
        }
        catch (SocketException)
        {
            // Whoever calls that node names this fault.
            return false;
        }
    }
}
