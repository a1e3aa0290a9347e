using System.CommandLine;
using Islands.Cli.Commands;

var root = new RootCommand("Islands: a distributed black-box optimiser.")
{
    new InitCommand(), new TryCommand(), new RunCommand(), new ResumeCommand(), new EvalCommand(), new ListCommand(),
    new SchemaCommand(), new ReportCommand(), new ExportCommand(), new StudyCommand(), new ReproduceCommand(),
    new AnalyzeCommand(), new NodeCommand(), new StatusCommand(), new AttachCommand(), new CancelCommand(), new CertsCommand(),
    new RemoveCommand(), new ServeCommand(),
    new Command("cluster", "Start or stop a cluster over ssh.") { new ClusterUpCommand(), new ClusterDownCommand() },
};
return await Subcommand.InvokeAsync(root, args);
