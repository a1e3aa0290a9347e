using System.Diagnostics;

namespace Islands.Cluster.Tests;

/// <summary>A real sshd on loopback, with keys of its own, stands for three hosts that share a home folder.</summary>
public sealed class UpAndDownTests
{
    [Fact]
    public async Task Cluster_starts_and_stops_over_ssh_and_its_run_goes_on_at_the_next_start()
    {
        Commands.Require("sshd");
        using var folder = new TempFolder();
        using var sshd = await ServeSsh(folder);
        var first = TestCluster.FreePorts(3);
        string[] hosts = [.. Enumerable.Range(first, 3).Select(port => $"lab:{port}")];
        string[] where = ["--ssh-config", "ssh.conf", "--folder", folder["a user's home"]];
        string[] up = ["cluster", "up", .. hosts, .. where, .. ToolWords(), "--workers", "1", "--json"];
        folder.Write("a user's home/env", $"export DOTNET_ROOT={Environment.GetEnvironmentVariable("DOTNET_ROOT")}\n");
        Task<ToolProcess> Run(params string[] words) => ToolProcess.Run(folder.Root, words);
        try
        {
            var refused = await Run([.. up, "closed"]);
            Assert.Equal(1, refused.ExitCode);
            Assert.Contains("'ssh closed' must work", refused.Error);

            var cluster = (string)(await Run(up)).Json["cluster"]!;
            var job = new HeldJob(folder);
            var id = (string)(await Run("run", job.Write(), "--cluster", cluster, "--detach", "--json")).Json["id"]!;
            var again = (await Run(up)).Succeeded();
            await job.WaitForCalls(3);
            var down = (await Run("cluster", "down")).Succeeded();

            Assert.Equal($"127.0.0.1:{first},127.0.0.1:{first + 1},127.0.0.1:{first + 2}", cluster);
            Assert.DoesNotContain("Started", again.Error);
            Assert.All(hosts, host => Assert.Contains($"Node {host} has stopped.", down.Output));
            Assert.DoesNotContain(NodeIds(folder), Processes.IsRunning);

            job.Release();
            Assert.DoesNotContain("Copying", (await Run(up)).Succeeded().Error);
            var result = (await Run("attach", id, "--cluster", cluster, "--json")).Json;
            await HeldJob.AssertSameAsQuiet(result);
            Assert.InRange(job.Calls - (long)result["evaluations"]!, 0, 2 * hosts.Length);
        }
        finally
        {
            foreach (var id in NodeIds(folder).Where(Processes.IsRunning))
            {
                Commands.Succeeds($"kill -9 {id}");
            }

            sshd.Kill();
        }
    }

    private static IEnumerable<string> NodeIds(TempFolder folder) =>
        Directory.GetFiles(folder.Root, "node.pid", SearchOption.AllDirectories).Select(File.ReadAllText);

    /// <summary>The tool beside the tests shares its folder with a browser's driver, which need not be copied.</summary>
    private static string[] ToolWords() => ToolProcess.Executable.StartsWith(AppContext.BaseDirectory, StringComparison.Ordinal)
        ? ["--tool", AppContext.BaseDirectory.Replace("tests/Islands.Cluster.Tests", "src/Islands.Cli", StringComparison.Ordinal)]
        : [];

    private static async Task<Process> ServeSsh(TempFolder folder)
    {
        var port = TestCluster.FreePorts(2);
        Commands.Do(
            $"mkdir -p /run/sshd; cd {folder.Root}; for key in host user; do ssh-keygen -q -t ed25519 -N '' -f $key; done");
        folder.Write("known", $"[127.0.0.1]:{port} {File.ReadAllText(folder["host.pub"])}");
        folder.Write("ssh.conf", $"""
            Host closed
              Port {port + 1}
            Host *
              HostName 127.0.0.1
              Port {port}
              IdentityFile {folder["user"]}
              IdentitiesOnly yes
              IdentityAgent none
              UserKnownHostsFile {folder["known"]}
            """);
        var settings = folder.Write("sshd.conf", $"""
            ListenAddress 127.0.0.1:{port}
            HostKey {folder["host"]}
            AuthorizedKeysFile {folder["user.pub"]}
            AuthenticationMethods publickey
            StrictModes no
            PidFile none
            """);
        var log = folder.Write("sshd.log", "");
        var sshd = Commands.Serve($"/usr/sbin/sshd -D -e -f {settings}", log);
        await Wait.Until(() => sshd.HasExited || File.ReadAllText(log).Contains("listening"), "sshd listens");
        Assert.False(sshd.HasExited, File.ReadAllText(log));
        return sshd;
    }
}
