using System.CommandLine;
using System.Globalization;
using Islands.Cli.Dashboard;
using Islands.Runtime;
using Islands.Runtime.Cluster;
using Islands.Runtime.Jobs;

namespace Islands.Cli.Commands;

/// <summary>Options that mean the same in every command that has them.</summary>
internal static class SharedOptions
{
    private const int MostWorkers = 4096;

    public static readonly Option<string?> Parallel =
        new("--parallel") { HelpName = "N|auto", Description = ParallelKey.Description };

    public static Option<string> Out { get; } = new("--out")
    {
        HelpName = "DIR",
        Description = "The folder for the results. By default a new one under runs/.",
    };

    public static Option<string> Workers { get; } = new("--workers")
    {
        HelpName = "N",
        Description = "Evaluations at once. By default the number of cores.",
    };

    public static Option<string> Cluster { get; } = new("--cluster")
    {
        HelpName = "ADDR,...",
        Description = "One or more nodes of a cluster, as HOST:PORT.",
    };

    public static Option<string> Certs { get; } = new("--certs")
    {
        HelpName = "DIR",
        Description = "The cluster's certificates. By default this user's own set.",
    };

    public static Option<bool> Detach { get; } =
        new("--detach") { Description = "Hand it to the cluster, print its id, and exit." };

    public static Option<DashboardAddress> Dashboard { get; } = new("--dashboard")
    {
        HelpName = "[HOST:]PORT",
        Description =
            $"Show it live in a browser. By default for this machine only, on port {DashboardAddress.UsualPort} if that is free.",
        Arity = ArgumentArity.ZeroOrOne,
        CustomParser = given =>
        {
            var text = given.Tokens is [var word] ? word.Value : null;
            var address = DashboardAddress.Parse(text);
            if (address is null)
            {
                given.AddError($"--dashboard takes PORT or HOST:PORT, not '{text}'. Without either, put it last.");
            }

            return address;
        },
    };

    /// <summary>The dashboard that the command line asks for, or null if it asks for none.</summary>
    public static async Task<IDashboard?> OpenDashboardAsync(ParseResult arguments, string? alias = null) =>
        arguments.GetValue(Dashboard) is { } address ? await DashboardServer.OpenAsync(address with { Alias = alias }) : null;

    public static int WorkersOf(ParseResult arguments) =>
        (int?)CountOf(arguments, Workers, MostWorkers) ?? Environment.ProcessorCount;

    /// <summary>A whole number from 1 up, which may be written as 1e6 or 1_000_000.</summary>
    public static long? CountOf(ParseResult arguments, Option<string> option, long most) => arguments.GetValue(option) switch
    {
        null => null,
        var text when double.TryParse(text.Replace("_", ""), NumberStyles.Float, CultureInfo.InvariantCulture, out var count)
            && double.IsInteger(count) && count >= 1 && count <= most => (long)count,
        var text => throw new InputException($"{option.Name} takes a whole number from 1 to {most}, not '{text}'."),
    };

    /// <summary>A client of the cluster that the command line names, or null if it names none.</summary>
    public static ClusterClient? ClientOf(ParseResult arguments) => arguments.GetValue(Cluster) is { } nodes
        ? new ClusterClient(Endpoint.ParseList(nodes, Cluster.Name), Certificates.Load(arguments.GetValue(Certs)))
        : null;

    public static ClusterClient RequiredClientOf(ParseResult arguments) =>
        ClientOf(arguments) ?? throw new InputException("Name the cluster with --cluster HOST:PORT.");

    /// <summary>The same cluster options, for a command that the user is told to type.</summary>
    public static string ClusterWords(ParseResult arguments) => string.Concat(
        new[] { Cluster, Certs }
            .Select(option => arguments.GetValue(option) is { } value ? $" {option.Name} {Terminal.Amounts.Quoted(value)}" : ""));

    /// <summary>The settings of <c>--set</c>, and <c>--parallel</c> as one more.</summary>
    public static string[] Overrides(ParseResult arguments, Option<string[]> set) =>
        arguments.GetValue(Parallel) is { } parallel
            ? [.. arguments.GetValue(set) ?? [], $"{ParallelKey.Name}={parallel}"]
            : arguments.GetValue(set) ?? [];
}
