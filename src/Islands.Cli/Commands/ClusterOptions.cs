using System.CommandLine;
using Islands.Cli.Deployment;
using Islands.Runtime;

namespace Islands.Cli.Commands;

/// <summary>The options that <c>cluster up</c> and <c>cluster down</c> share.</summary>
internal static class ClusterOptions
{
    public static Option<string> Folder { get; } = new("--folder")
    {
        HelpName = "DIR",
        Description = $"The folder on each host for the tool, the data and the log. By default ~/{Fleet.UsualFolder}.",
    };

    public static Option<string> SshConfig { get; } = new("--ssh-config")
    {
        HelpName = "FILE",
        Description = "Settings for ssh, in place of ~/.ssh/config.",
    };

    /// <summary>What the command line does not say is taken from <paramref name="earlier"/>, if there is one.</summary>
    public static Fleet FleetOf(ParseResult arguments, string[] hosts, Fleet? earlier)
    {
        var folder = arguments.GetValue(Folder) ?? earlier?.Folder ?? Fleet.UsualFolder;
        var sshConfig = arguments.GetValue(SshConfig) switch
        {
            null => earlier?.SshConfig,
            var file when File.Exists(file) => Path.GetFullPath(file),
            var file => throw new InputException($"--ssh-config: there is no file '{file}'."),
        };
        return new Fleet(hosts, folder.StartsWith("~/", StringComparison.Ordinal) ? folder[2..] : folder, sshConfig);
    }
}
