using Akka.Configuration;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Execution.Supervision;

namespace Islands.Runtime.Cluster;

/// <summary>A node's HOCON settings: the default profile, with the user's file or a named profile laid over it.</summary>
internal sealed class ClusterSettings
{
    public const string SystemName = "islands";
    public const string SeedRole = "seed";

    private readonly Config _profile;
    private readonly int? _seedsNeeded;

    private ClusterSettings(Config profile)
    {
        _profile = profile;
        HandshakeTimeout = profile.GetTimeSpan("islands.greeting-timeout");
        Lease = profile.GetTimeSpan("islands.lease");
        DiskTimeout = profile.GetTimeSpan("islands.disk-timeout");
        _seedsNeeded = profile.GetString("islands.seeds-needed") == "majority" ? null : profile.GetInt("islands.seeds-needed");
        if (_seedsNeeded < 1 || HandshakeTimeout <= TimeSpan.Zero)
        {
            throw new FormatException("islands.seeds-needed and islands.greeting-timeout must be above zero.");
        }

        if (Lease < TimeSpan.FromSeconds(2) || DiskTimeout < TimeSpan.FromSeconds(1))
        {
            throw new FormatException("islands.lease must be at least 2s, and islands.disk-timeout at least 1s.");
        }
    }

    public TimeSpan HandshakeTimeout { get; }

    public TimeSpan Lease { get; }

    public TimeSpan DiskTimeout { get; }

    /// <summary>Whether the profile has Akka look all host names up in IPv6.</summary>
    public bool UsesIPv6 => _profile.GetBoolean("akka.remote.dot-netty.tcp.dns-use-ipv6");

    /// <param name="file">A path, the name of a built-in profile, or null for the default.</param>
    public static ClusterSettings Load(string? file)
    {
        var text = file is null ? "" : File.Exists(file) ? File.ReadAllText(file) : BuiltIn(file);
        if (text is null)
        {
            throw new InputException(
                $"--config: there is no file '{file}', and the built-in profiles are default, slow-network and two-nodes.");
        }

        try
        {
            var defaults = ConfigurationFactory.ParseString(BuiltIn("default"));
            return new ClusterSettings(ConfigurationFactory.ParseString(text).WithFallback(defaults));
        }
        catch (Exception fault)
        {
            throw new InputException($"{file} is not a valid HOCON profile: {fault.Message}");
        }
    }

    public static string AkkaAddress(string address) => $"akka.ssl.tcp://{SystemName}@{address}";

    public Quorum QuorumOf(int seeds) => new(seeds, Math.Min(seeds, _seedsNeeded ?? ((seeds / 2) + 1)));

    /// <summary>
    /// All of Akka's settings. Those that security, addressing and the majority rest on come first, so no profile can change
    /// them.
    /// </summary>
    public Config ForAkka(Endpoint advertised, int innerPort, bool isSeed, bool usesIPv6) =>
        ConfigurationFactory.ParseString($$"""
        akka {
          actor.provider = cluster
          loggers = ["{{typeof(AkkaLog).AssemblyQualifiedName}}"]
          remote {
            flush-wait-on-shutdown = 500ms
            shutdown-timeout = 3s
            dot-netty.tcp {
              enable-ssl = true
              hostname = 127.0.0.1
              port = {{innerPort}}
              dns-use-ipv6 = {{(usesIPv6 ? "on" : "off")}}
              public-hostname = "{{advertised.Host}}"
              public-port = {{advertised.Port}}
            }
          }
          cluster {
            roles = [{{(isSeed ? SeedRole : "")}}]
            seed-nodes = []
            allow-weakly-up-members = off
            singleton.role = {{SeedRole}}
            split-brain-resolver.keep-majority.role = {{SeedRole}}
          }
          coordinated-shutdown.phases.before-service-unbind.timeout = 20d
        }
        """)
        .WithFallback(Wire.Settings)
        .WithFallback(_profile)
        .WithFallback(NodeServices.Settings)
        .WithFallback(Akka.Cluster.Tools.Singleton.ClusterSingleton.DefaultConfig());

    private static string? BuiltIn(string name) => EmbeddedText.Find(typeof(ClusterSettings).Assembly, $"{name}.conf");
}
