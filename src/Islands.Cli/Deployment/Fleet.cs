using System.Collections.Concurrent;
using System.Text.Json;
using Islands.Runtime;

namespace Islands.Cli.Deployment;

/// <summary>
/// The hosts of a cluster, and how to reach them. The last one that was started is remembered, for stopping it.
/// </summary>
/// <param name="Hosts">As the user wrote them.</param>
/// <param name="Folder">The folder on each host, from the user's home there.</param>
/// <param name="SshConfig">A file of settings for ssh, if not the user's usual one.</param>
internal sealed record Fleet(string[] Hosts, string Folder, string? SshConfig)
{
    public const string UsualFolder = ".islands";

    private static string FilePath => Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "islands",
        "last-cluster.json");

    public static Fleet? Last()
    {
        try
        {
            return JsonSerializer.Deserialize<Fleet>(File.ReadAllText(FilePath)) is { Hosts: not null } fleet ? fleet : null;
        }
        catch (Exception fault) when (fault is IOException or JsonException)
        {
            return null;
        }
    }

    /// <summary>Does something on every host, a few at a time, and tells of all that failed.</summary>
    /// <exception cref="RunFailedException">It failed on some. The others have been seen to.</exception>
    public static async Task OnEachAsync(IEnumerable<RemoteHost> hosts, Func<RemoteHost, Task> step)
    {
        // A jump host's sshd drops connections when ten are logging in at once.
        const int AtOnce = 8;
        var faults = new ConcurrentQueue<string>();
        await Parallel.ForEachAsync(hosts, new ParallelOptions { MaxDegreeOfParallelism = AtOnce }, async (host, _) =>
        {
            try
            {
                await step(host);
            }
            catch (RunFailedException fault)
            {
                faults.Enqueue(fault.Message);
            }
        });
        if (!faults.IsEmpty)
        {
            throw new RunFailedException(string.Join('\n', faults.Distinct().Order(StringComparer.Ordinal)));
        }
    }

    public RemoteHost[] Open() => [.. Hosts.Select(host => new RemoteHost(host, this))];

    public void Remember() => WholeFile.Write(FilePath, JsonSerializer.Serialize(this));
}
