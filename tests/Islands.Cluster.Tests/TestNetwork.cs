using System.Diagnostics;

namespace Islands.Cluster.Tests;

/// <summary>Hosts in network namespaces of their own, joined by a bridge in one more. Nothing leads out of them.</summary>
internal sealed class TestNetwork : IDisposable
{
    private readonly string _name = $"islands-{Guid.NewGuid():N}"[..16];
    private readonly List<string> _namespaces = [];

    public TestNetwork(int hosts)
    {
        Assert.SkipUnless(TryAdd(Switch), "Network namespaces cannot be made here; that takes root and iproute2.");
        Ip($"-n {Switch} link add bridge0 up type bridge");
        for (var host = 0; host < hosts; host++)
        {
            Assert.True(TryAdd(NameOf(host)));
            Ip($"-n {Switch} link add port{host} type veth peer name eth0 netns {NameOf(host)}");
            Ip($"-n {Switch} link set port{host} master bridge0 up");
            Ip($"-n {NameOf(host)} address add {AddressOf(host)}/24 dev eth0");
            Ip($"-n {NameOf(host)} address add {IPv6AddressOf(host)}/64 dev eth0 nodad");
            Ip($"-n {NameOf(host)} link set eth0 up");
            Ip($"-n {NameOf(host)} link set lo up");
        }
    }

    private string Switch => $"{_name}-switch";

    public static string AddressOf(int host) => $"192.0.2.{host + 1}";

    public static string IPv6AddressOf(int host) => $"2001:db8::{host + 1}";

    public string[] Launcher(int host) => ["ip", "netns", "exec", NameOf(host)];

    /// <summary>The host's link stays up, but its packets go nowhere.</summary>
    public void Cut(int host) => Ip($"-n {Switch} link set port{host} nomaster");

    public void Heal(int host) => Ip($"-n {Switch} link set port{host} master bridge0");

    /// <summary>Two hosts' IPv6 packets to each other go to an address that nobody has.</summary>
    public void Block(int one, int other) => BothWays(one, other, "replace", "lladdr 02:00:00:00:00:99 nud permanent");

    public void Unblock(int one, int other) => BothWays(one, other, "delete", "");

    public void Dispose() => _namespaces.ForEach(name => Ip($"netns delete {name}"));

    private static void Ip(string words) => Assert.True(Succeeds(words), $"ip {words} failed.");

    private static bool Succeeds(string words)
    {
        using var shell = Process.Start("/bin/sh", ["-c", $"ip {words}"]);
        shell.WaitForExit();
        return shell.ExitCode == 0;
    }

    private void BothWays(int one, int other, string verb, string settings)
    {
        Ip($"-n {NameOf(one)} neighbour {verb} {IPv6AddressOf(other)} dev eth0 {settings}");
        Ip($"-n {NameOf(other)} neighbour {verb} {IPv6AddressOf(one)} dev eth0 {settings}");
    }

    private string NameOf(int host) => $"{_name}-{host}";

    private bool TryAdd(string name)
    {
        var added = Succeeds($"netns add {name}");
        if (added)
        {
            _namespaces.Add(name);
        }

        return added;
    }
}
