using System.ComponentModel;
using System.Diagnostics;
using Islands.Runtime;
using Islands.Runtime.Cluster;

namespace Islands.Cli.Deployment;

/// <summary>A machine that is reached with the user's own <c>ssh</c>, and the port of its node.</summary>
internal sealed class RemoteHost
{
    private const int SshFailed = 255;

    private static readonly string Script =
        EmbeddedText.Find(typeof(RemoteHost).Assembly, "remote-node.sh")!.ReplaceLineEndings("\n");

    private readonly Fleet _fleet;
    private readonly Endpoint _named;
    private readonly string _destination;

    /// <param name="text"><c>[USER@]HOST[:PORT]</c>, where the port is the node's.</param>
    /// <param name="fleet">How to reach it.</param>
    public RemoteHost(string text, Fleet fleet)
    {
        var user = text[..(text.LastIndexOf('@') + 1)];
        _fleet = fleet;
        _named = Endpoint.Parse(text[user.Length..], "Each host");
        _destination = text.StartsWith('-') ? throw new InputException($"'{text}' is not a host.") : user + _named.Host;
    }

    public string Name => _named.ToString();

    private string NodeFolder => $"{_named.Host.Replace(':', '.')}-{_named.Port}";

    /// <summary>Where other nodes find it. The name that was given may be an alias in the user's ssh settings.</summary>
    public async Task<Endpoint> FindAddressAsync()
    {
        const string Key = "hostname ";
        var settings = (await RunAsync(["-G", _destination], null)).Split('\n');
        return Array.Find(settings, line => line.StartsWith(Key, StringComparison.Ordinal)) is { } found
            ? _named with { Host = found[Key.Length..].Trim() }
            : _named;
    }

    /// <summary>Runs a step of <c>remote-node.sh</c> there, and returns the last line that it printed.</summary>
    /// <exception cref="RunFailedException">The host cannot be reached, or the step failed.</exception>
    public async Task<string> DoAsync(string step, string[] arguments, byte[]? input = null)
    {
        // The login shell may be csh or fish, which cannot take several lines in quotes. So the script goes as one word.
        var escaped = string.Concat(Script.Select(c => char.IsAsciiLetter(c) || c == ' ' ? $"{c}" : $"\\0{Octal(c)}"));
        string[] words = ["sh", "-c", "eval \"$(printf %b \"$0\")\"", escaped, step, _fleet.Folder, NodeFolder, .. arguments];
        var command = string.Join(' ', words.Select(word => $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'"));
        var output = await RunAsync(
            ["-T", "-o", "BatchMode=yes", "-o", "ConnectTimeout=20", "-o", "ServerAliveInterval=15", _destination, command],
            input);
        return output.TrimEnd().Split('\n')[^1];
    }

    private static string Octal(char c) => Convert.ToString(c, 8).PadLeft(3, '0');

    private static async Task FeedAsync(Stream stream, byte[]? input)
    {
        try
        {
            await using (stream)
            {
                await stream.WriteAsync(input);
            }
        }
        catch (IOException)
        {
            // It ended early, and its exit status says why.
        }
    }

    private async Task<string> RunAsync(string[] arguments, byte[]? input)
    {
        using var ssh = Start(arguments);
        var (output, errors) = (ssh.StandardOutput.ReadToEndAsync(), ssh.StandardError.ReadToEndAsync());
        await FeedAsync(ssh.StandardInput.BaseStream, input);
        await ssh.WaitForExitAsync();
        var advice = ssh.ExitCode == SshFailed ? $"\n'ssh {_destination}' must work without a question." : "";
        return ssh.ExitCode == 0 ? await output : throw new RunFailedException($"{Name}: {(await errors).Trim()}{advice}");
    }

    private Process Start(string[] arguments)
    {
        string[] settings = _fleet.SshConfig is { } file ? ["-F", file] : [];
        try
        {
            return Process.Start(new ProcessStartInfo("ssh", [.. settings, .. arguments])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        }
        catch (Win32Exception fault)
        {
            throw new RunFailedException($"ssh could not be started: {fault.Message}");
        }
    }
}
