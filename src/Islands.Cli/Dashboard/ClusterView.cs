using System.Collections.Concurrent;
using Islands.Cli.Reports.Markup;
using Islands.Cli.Terminal;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;
using static Islands.Cli.Reports.Markup.Layout;
using static Islands.Cli.Terminal.Amounts;

namespace Islands.Cli.Dashboard;

/// <summary>A node's dashboard: the cluster's nodes and runs at the root, and a page for each run.</summary>
internal sealed class ClusterView
{
    private const string RunsPath = "/runs/";
    private const int MostRunPages = 32;
    private const int EndedShown = 100;

    private readonly ConcurrentDictionary<string, LivePage> _runPages = new();
    private readonly NodeTable _board = new();
    private readonly string _address;
    private readonly Func<IMessage, Task<IMessage>> _ask;
    private readonly LivePage _overview;

    public ClusterView(string address, Func<IMessage, Task<IMessage>> ask) =>
        (_address, _ask, _overview) = (address, ask, new LivePage(DrawAsync));

    public LivePage? PageAt(string path)
    {
        if (!path.StartsWith(RunsPath, StringComparison.Ordinal))
        {
            return path == "/" ? _overview : null;
        }

        if (_runPages.Count > MostRunPages)
        {
            _runPages.Clear();
        }

        return _runPages.GetOrAdd(path[RunsPath.Length..], RunPage);
    }

    private LivePage RunPage(string id)
    {
        var view = RunView.OnCluster(id, _ask, _board);
        return new LivePage(async () =>
        {
            var page = await view.DrawAsync();
            return page with { Body = $"""<nav id="back"><a href="/">← All runs</a></nav>{page.Body}""" };
        });
    }

    private async Task<WebPage> DrawAsync()
    {
        var status = Refusal.Unwrap<ClusterStatus>(await _ask(new AskStatus(EndedShown)));
        RunSummary[] runs = [.. status.Runs.Select(run => StoredJson.ReadSummary(run.Json)).OrderBy(run => run.Status)];
        var going = runs.Count(run => run.Status == RunStatus.Running);
        var subtitle = $"{Counted(status.Nodes.Length, "node")} · {Counted(going, "run")} under way";
        var table = runs.Length == 0
            ? Note("None yet. Send one with: islands run JOB --cluster ADDR")
            : Grid(
                $"""
                <th class=t>run<th class=t>status<th class=t>problem<th class=t colspan=2>progress<th>best<th>time
                <th>busy workers
                """,
                Html.Each(runs, Row));
        var older = status.Unlisted > 0 ? $"'islands status --all' lists {Counted(status.Unlisted, "older run")} too." : "";
        var warnings = Html.If(
            status.Warnings.Length > 0, Card("warnings", "Warnings", "", Html.Each(status.Warnings, Note), isWide: true));
        return new WebPage("Cluster", $"""
            {Masthead($"node {_address}", "The cluster", subtitle, Html.Empty)}
            {warnings}{_board.Card(status.Nodes, runs)}{Card("runs", "Runs", older, table, isWide: true)}
            """);
    }

    private static Html Row(RunSummary run)
    {
        var (done, total, unit) = run.Study is { } study
            ? (study.Done, study.Total, "run")
            : (run.Outcome?.Evaluations ?? 0, run.Outcome?.Budget, "evaluation");
        return $"""
            <tr><td class=t><a href="{RunsPath}{run.Id}">{run.Id}</a><td class=t>{Badge(run.Status, isLive: true)}
            <td class=t>{(run.Study is null ? run.Problem?.Name : "a study")}
            <td class=share>{Bar(Math.Max(done / (double?)total ?? 0, run.Seconds / run.TimeLimit ?? 0))}
            <td>{Counted(done, unit)}<td>{Best(run.Outcome?.Best)}<td>{Time(run.Seconds)}<td>{WorkerText.Brief(run)}
            """;
    }
}
