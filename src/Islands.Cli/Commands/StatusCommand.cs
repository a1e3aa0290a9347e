using System.CommandLine;
using System.Text.Json;
using Islands.Cli.Terminal;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;

namespace Islands.Cli.Commands;

internal sealed class StatusCommand : Subcommand
{
    private const int EndedShown = 50;

    private static readonly Option<bool> All =
        new("--all") { Description = $"List every ended run, and not just the newest {EndedShown}. --json always does." };

    public StatusCommand()
        : base("status", "List a cluster's nodes and runs.")
    {
        Add(SharedOptions.Cluster);
        Add(SharedOptions.Certs);
        Add(All);
        Add(Json);
    }

    protected override async Task<int> RunAsync(ParseResult arguments)
    {
        using var client = SharedOptions.RequiredClientOf(arguments);
        var isWhole = arguments.GetValue(All) || arguments.GetValue(Json);
        var status = await client.CallAsync<ClusterStatus>(isWhole ? new AskStatus() : new AskStatus(EndedShown));
        var runs = Array.ConvertAll(status.Runs, run => StoredJson.ReadSummary(run.Json));
        Console.Write(arguments.GetValue(Json)
            ? JsonOf(status, runs)
            : PlainText.Of(string.Join('\n', Lines(status, runs))) + "\n");
        return Done;
    }

    private static string JsonOf(ClusterStatus status, RunSummary[] runs) => ResultJson.Document(json =>
    {
        json.WriteObjects("nodes", status.Nodes, node =>
        {
            json.WriteString("address", node.Address);
            json.WriteString("status", node.Status);
            json.WriteBoolean("coordinator", node.IsCoordinator);
        });
        json.WriteObjects("runs", runs, run => Write(json, run));
        json.WriteStartArray("warnings");
        Array.ForEach(status.Warnings, json.WriteStringValue);
        json.WriteEndArray();
    });

    private static void Write(Utf8JsonWriter json, RunSummary run)
    {
        json.WriteString("id", run.Id);
        json.WriteString("status", run.Status.Word());
        json.WriteNumber("evaluations", run.Outcome?.Evaluations ?? 0);
        json.WriteNumber("copies", run.Copies);
        json.WriteString("error", run.Error);
        if (run.Workers is { } workers)
        {
            json.WriteStartObject("workers");
            json.WriteNumber("count", workers.Count);
            json.WriteNumber("busy", Math.Round(workers.Busy, 3));
            json.WriteNumber("working", run.Status == RunStatus.Running ? workers.Working : 0);
            json.WriteEndObject();
        }

        if (run.Study is { } study)
        {
            json.WriteNumber("runs_done", study.Done);
            json.WriteNumber("runs", study.Total);
        }

        json.WriteObjects("islands", (run.Outcome?.Islands ?? []).Zip(run.Places), island =>
        {
            json.WriteString("name", island.First.Name);
            json.WriteString("node", island.Second.Node);
        });
    }

    private static IEnumerable<string> Lines(ClusterStatus status, RunSummary[] runs)
    {
        var nodeRows = status.Nodes.Select(node => new[] { node.Address, node.Status, node.IsCoordinator ? "coordinator" : "" });
        string[] header = ["run", "status", "problem", "progress", "best", "copies", "busy workers"];
        var runLines = runs.Length == 0 ? ["No runs."] : Columns.Align([header, .. runs.Select(Row)], textColumns: 3);
        var overdue = runs.SelectMany(run => (run.Overdue ?? []).Select(late => $"\nRun {run.Id}: {WorkerText.Of(late, run)}"));
        string[] older = status.Unlisted > 0 ? [$"And {Amounts.Count(status.Unlisted)} older, which --all lists."] : [];
        return
        [
            .. Columns.Align([["node", "status", ""], .. nodeRows], textColumns: 3), "", .. runLines, .. older, .. overdue,
            .. status.Warnings.Select(warning => $"\nwarning: {warning}"),
        ];
    }

    private static string[] Row(RunSummary run) =>
    [
        run.Id,
        run.Status.Word(),
        run.Study is null ? run.Problem?.Name ?? "" : "a study",
        run.Study is { } study
            ? $"{Amounts.Count(study.Done)} of {Amounts.Counted(study.Total, "run")}"
            : run.Outcome is { Budget: { } budget } outcome
                ? $"{Amounts.Count(outcome.Evaluations)} of {Amounts.Counted(budget, "evaluation")}"
                : Amounts.Counted(run.Outcome?.Evaluations ?? 0, "evaluation"),
        Amounts.Best(run.Outcome?.Best),
        Amounts.Count(run.Copies),
        WorkerText.Brief(run),
    ];
}
