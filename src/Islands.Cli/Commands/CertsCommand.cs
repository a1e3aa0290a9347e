using System.CommandLine;
using Islands.Runtime.Cluster;

namespace Islands.Cli.Commands;

internal sealed class CertsCommand : Subcommand
{
    private static readonly Argument<string> Folder = new("DIR") { Description = "The folder to make them in." };

    public CertsCommand()
        : base("certs", "Make the certificates of a cluster.") => Add(Folder);

    protected override Task<int> RunAsync(ParseResult arguments)
    {
        var folder = arguments.GetRequiredValue(Folder);
        Certificates.Create(folder);
        Console.WriteLine($"""
            Made a cluster's certificates in {folder}.
            Copy the folder to every node and client, and name it with --certs. Whoever has it can run programs on the nodes.
            """);
        return Task.FromResult(Done);
    }
}
