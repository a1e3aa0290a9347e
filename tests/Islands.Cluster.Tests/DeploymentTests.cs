using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Islands.Cluster.Tests;

public partial class DeploymentTests
{
    [Fact]
    public async Task Commands_of_the_compose_file_form_a_cluster()
    {
        using var network = new TestNetwork(3);
        using var folder = new TempFolder();
        var commands = ComposeCommand().Matches(
            await File.ReadAllTextAsync(Repository.PathOf("docker/compose.yaml"), TestContext.Current.CancellationToken));
        var hosts = folder.Write(
            "hosts", string.Concat(Enumerable.Range(0, 3).Select(host => $"{TestNetwork.AddressOf(host)} node{host + 1}\n")));
        (await ToolProcess.Run(folder.Root, "certs", "certs")).Succeeded();

        // Folders stand in for the volumes, and a hosts file for Docker's names.
        var nodes = commands.Select((command, host) => Start(
            host,
            command.Groups[1].Value.Replace("/data", $"data-{host}", StringComparison.Ordinal)
                .Replace("/certs", "certs", StringComparison.Ordinal))).ToArray();
        try
        {
            await Wait.Until(() => nodes.All(node => Regex.Count(node.Error, " is up") == 3), "the cluster forms");
            var run = await Start(1, $"run {Trials.Write(folder, Trials.Slow)} --cluster 127.0.0.1:7700 --certs certs --json")
                .Exit();

            Assert.Equal(3, nodes.Length);
            await Trials.AssertSameAsQuiet(Trials.Slow, run.Json);
            Assert.Equal("node1:7700", (string?)run.Json["islands"]![0]!["node"]);
        }
        finally
        {
            Array.ForEach(nodes, node => node.Dispose());
        }

        ToolProcess Start(int host, string words) => ToolProcess.Start(
            folder.Root,
            words.Split(' '),
            launcher: [.. network.Launcher(host), "sh", "-c", $"mount --bind {hosts} /etc/hosts && exec \"$@\"", "sh"]);
    }

    [Fact]
    public void The_systemd_unit_outlives_a_program_that_runs_out_of_memory() =>
        Assert.Contains("OOMPolicy=continue", File.ReadAllLines(Repository.PathOf("cluster-config/islands-node.service")));

    [Fact]
    public async Task Script_starts_three_nodes_with_the_users_own_certificates_and_stops_them()
    {
        using var folder = new TempFolder();
        var port = TestCluster.FreePorts(3);
        var start = new ProcessStartInfo(Repository.PathOf("cluster-config/three-local-nodes.sh"), ["nodes", $"{port}"])
        {
            WorkingDirectory = folder.Root,
            RedirectStandardOutput = true,
            Environment = { ["ISLANDS"] = ToolProcess.Executable, ["XDG_CONFIG_HOME"] = folder[".config"] },
        };
        using var script = Process.Start(start)!;
        try
        {
            // Each question starts a process, so the log is watched first.
            var log = folder[$"nodes/{port}.log"];
            await Wait.Until(() => File.Exists(log) && Regex.Count(File.ReadAllText(log), " is up") >= 3, "all have joined");
            await Wait.Until(
                async () => await ToolProcess.Run(folder.Root, "status", "--cluster", $"localhost:{port}") is var status
                    && Regex.Count(status.Output, " up") == 3,
                "three nodes are up");
            ToolProcess.Signal(script.Id, "TERM");
            await script.WaitForExitAsync(TestContext.Current.CancellationToken)
                .WaitAsync(Wait.Limit, TestContext.Current.CancellationToken);

            Assert.Equal(1, (await ToolProcess.Run(folder.Root, "status", "--cluster", $"localhost:{port}")).ExitCode);
            const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            var key = folder[".config/islands/certs/member.key"];
            Assert.True(OperatingSystem.IsWindows() || File.GetUnixFileMode(key) == OwnerOnly);
        }
        finally
        {
            script.Kill(entireProcessTree: true);
        }
    }

    [GeneratedRegex("^    command: (.*)$", RegexOptions.Multiline)]
    private static partial Regex ComposeCommand();
}
