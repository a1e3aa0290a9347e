using System.CommandLine;
using Islands.Cli.Commands;

var root = new RootCommand("Islands: a distributed black-box optimiser.");
foreach (var type in typeof(Subcommand).Assembly.GetTypes().Where(t => t.IsSubclassOf(typeof(Subcommand)) && !t.IsAbstract))
{
    root.Add((Subcommand)Activator.CreateInstance(type)!);
}

return await Subcommand.InvokeAsync(root, args);
