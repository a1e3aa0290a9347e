using Islands.Cli.Reports;
using Islands.Cli.Reports.Runs;
using Islands.Core;
using Islands.Core.Objectives;
using Islands.Core.Results;
using Islands.Runtime.Jobs;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;
using Microsoft.Playwright;

namespace Islands.Cli.Tests.Reports;

[StartsProcesses]
public sealed class ReportTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private const string Markup = "<b id=x>a&amp;</b>";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Run_leaves_a_report_with_its_answer_first_that_works_offline_in_light_and_dark()
    {
        _folder.Write("job.yaml", $$"""
            problem: { name: "{{Markup}}", minimize: (a - 1)^2 + b^2 + 0.25, variables: { a: [-2, 2], b: [-2, 2] } }
            islands: [{ algorithm: de, name: first }, pso, shade]
            stop: { evaluations: 9000 }
            seed: 1
            """);
        var result = (await ToolProcess.Run(_folder.Root, "run", "job.yaml", "--out", "out", "--json")).Json;

        var page = await Open("out/report.html", "run");

        Assert.Equal(Markup, await page.InnerTextAsync("h1"));
        Assert.Equal(
            ["answer", "progress", "convergence", "budget", "migration", "diversity", "incidents"], await Cards(page));
        Assert.Equal((double)result["best"]["value"], double.Parse(await page.InnerTextAsync(".figure"), null), 1e-9);
        Assert.Equal(["first", "pso-1", "shade-1"], await page.Locator("#convergence path title").AllTextContentsAsync());
        var traffic = await page.Locator(".route text").AllTextContentsAsync();
        Assert.Equal(
            result["islands"].AsArray().Sum(island => (int)island["migrants_accepted"]),
            traffic.Sum(text => int.Parse(text, null)));

        const string colours =
            "() => [getComputedStyle(document.body).backgroundColor, getComputedStyle(document.querySelector('path.c0')).stroke]";
        var light = await page.EvaluateAsync<string[]>(colours);
        await page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        Assert.Empty(light.Intersect(await page.EvaluateAsync<string[]>(colours)));
    }

    [Theory]
    [InlineData("constant", "{ minimize: '7 + 0 * x[1]', dimension: 1, bounds: [0, 1] }\nislands: [de]", "7", "convergence")]
    [InlineData("maximised", "{ maximize: '-3 - 1e9 * x[1]^2', dimension: 1, bounds: [-1, 2] }", "distance from -3", "progress")]
    [InlineData(
        "huge", "{ minimize: '1e308 * x[1]', dimension: 2, bounds: [-1, 1] }\nislands: [de]", "in units of 1e30", "convergence")]
    [InlineData(
        "overflow", "{ minimize: 'exp(1000 + x[1])', dimension: 2, bounds: [0, 1] }\nislands: [de]", "Infinity", "budget")]
    [InlineData("infeasible", "{ minimize: a, variables: { a: [0, 1] }, subject_to: [a >= 2] }", "Not feasible", "violation")]
    [InlineData(
        "failed", "{ minimize: sqrt(a), variables: { a: [-2, -1] } }\nislands: [de]", "Every evaluation failed", "incidents")]
    [InlineData("front", "{ builtin: dtlz2, objectives: 3, dimension: 5 }", "The front", "parallel")]
    [InlineData(
        "no-front", "{ minimize: [a, -a], variables: { a: [0, 1] }, subject_to: [a >= 2] }", "No feasible point", "budget")]
    [InlineData("optima", "{ builtin: himmelblau }\nislands: [{ algorithm: nrba, optima: 4 }]", "distinct optim", "optima-map")]
    [InlineData(
        "wide",
        "{ builtin: sphere, dimension: 10000 }\nislands: [{ algorithm: de, population: 8 }]",
        "9,994 more",
        "convergence")]
    [InlineData(
        "crowd",
        "{ builtin: sphere, dimension: 2 }\nislands: [{ algorithm: de, population: 4, count: 1000 }]",
        "de ×1000",
        "migration")]
    public async Task Odd_run_gets_a_small_and_sensible_report(string name, string problem, string words, string card)
    {
        var job =
            JobReader.Read(_folder.Write("job.yaml", $"problem: {problem}\nstop: {{ evaluations: 6000 }}\nseed: 1"), [], null);
        var outcome = Archipelago.Run(
            job.Spec, ((CheapObjective)job.Objective).CreateEvaluator(), TestContext.Current.CancellationToken);
        var summary = new RunSummary("1", RunStatus.Finished) { Problem = job.Spec.Problem, Outcome = outcome };
        _folder.Write(ReportFile.Name, RunReport.Of(summary).ToDocument());

        var page = await Open(ReportFile.Name, name);

        Assert.Contains(words, await page.InnerTextAsync("main"), StringComparison.Ordinal);
        Assert.Contains(card, await Cards(page));
        Assert.InRange(new FileInfo(_folder[ReportFile.Name]).Length, 0, name == "front" ? 250_000 : 100_000);
    }

    [Fact]
    public async Task Study_leaves_a_report_with_its_table_targets_boxes_and_medians()
    {
        _folder.Write("study.yaml", $$"""
            problems: [{ builtin: bbob, function: [1, 8], dimension: 3 }]
            solvers:
              "{{Markup}}": { islands: [{ algorithm: de, population: 500 }] }
              cmaes: { islands: [cmaes] }
            runs: 5
            stop: { evaluations: 3000, error: 1e-8 }
            seed: 1
            """);
        (await ToolProcess.Run(_folder.Root, "study", "study.yaml", "--out", "out")).Succeeded();

        var page = await Open("out/report.html", "study");

        Assert.Equal(["answer", "targets", "comparison", "problems", "incidents"], await Cards(page));
        Assert.Equal("cmaes", await page.InnerTextAsync(".figure"));
        Assert.Equal([Markup, "cmaes"], await page.Locator("#targets > figure path title").AllTextContentsAsync());
        Assert.Equal(4, await page.Locator("#problems path.box").CountAsync());
        Assert.Equal(2, await page.Locator("#problems figure", new() { HasText = "median error" }).CountAsync());
    }

    [Fact]
    public async Task Recorded_run_shows_its_limits_and_effects_and_a_table_to_sort_filter_and_copy()
    {
        _folder.Write("job.yaml", """
            problem:
              variables: { idle: [0, 1], a: [1, 2], b: [0, 1] }
              minimize: a + 10 * b
              subject_to: { tight: b >= 0.5, loose: a + idle <= 9 }
            islands: [de]
            stop: { evaluations: 5000 }
            record: all
            seed: 1
            """);
        (await ToolProcess.Run(_folder.Root, "run", "job.yaml", "--out", "out")).Succeeded();

        var page = await Open("out/report.html", "recorded");

        Assert.Equal(["answer", "limits", "effects", "evaluations", "variables", "progress"], (await Cards(page))[..6]);
        Assert.Matches("^a is (on|near) its lower bound, 1.$", await page.InnerTextAsync("#limits li"));
        Assert.Matches(@"tight\s+\d+%\s+[1-9][\d,]*\s+[\d.]+\s+loose\s+0%\s+0\s", await page.InnerTextAsync("#limits tbody"));
        Assert.Equal(["b", "a", "idle"], await page.Locator("#effects td.t").AllInnerTextsAsync());

        await page.FillAsync("#evaluations input", "a > 1.05, feasible = yes");
        await page.ClickAsync("#evaluations th:has(:text-is('b'))");
        await page.ClickAsync("[data-copy=shown]");
        await page.EvaluateAsync("document.body.append(document.createElement('textarea'))");
        await page.PressAsync("textarea", "Control+V");
        var lines = (await page.InputValueAsync("textarea")).TrimEnd().Split('\n');
        double[] Column(int place) => [.. lines.Skip(1).Select(line => double.Parse(line.Split('\t')[place], null))];

        Assert.Equal("row\tfeasible\tvalue\tidle\ta\tb", lines[0]);
        Assert.InRange(lines.Length, 10, 499);
        Assert.All(Column(4), a => Assert.True(a > 1.05));
        Assert.Equal(Column(5).Order(), Column(5));
        Assert.Equal(Column(2), Column(4).Zip(Column(5), (a, b) => a + (10 * b)), (x, y) => Math.Abs(x - y) < 1e-12);
    }

    [Fact]
    public async Task Large_front_keeps_its_ends_and_a_click_on_a_plot_picks_the_design()
    {
        // Sorted by f1, the best f3 lies among the points that thinning passes over.
        ValuedPoint[] front =
            [.. Enumerable.Range(0, 3001).Select(k => new ValuedPoint([k, 3000 - k, k == 1504 ? -1 : 0], [k / 3000.0]))];
        var problem = new Problem("line", [new Variable("x", 0, 1)]) { Objectives = 3 };
        var summary = new RunSummary("1", RunStatus.Finished) { Problem = problem, Outcome = new() { Front = front } };
        _folder.Write(ReportFile.Name, RunReport.Of(summary).ToDocument());
        var page = await Open(ReportFile.Name, "designs");

        Assert.Equal(
            ["balanced, best f3", "best f1", "best f2", ""], (await page.Locator("#designs td.t").AllInnerTextsAsync()).Take(4));
        await page.Locator("#front .plot > svg").First.ClickAsync(new() { Position = new() { X = 1, Y = 1 } });

        Assert.Equal("best f1", await page.InnerTextAsync("tr.picked td.t"));
        Assert.Equal(4, await page.Locator("path.picked").CountAsync());
    }

    [Fact]
    public async Task Study_names_no_winner_when_the_ranks_may_be_chance()
    {
        _folder.Write("study.yaml", """
            problems: [{ builtin: bbob, function: 1..3, dimension: 2 }]
            solvers: { one: { islands: [de] }, same: { islands: [de] } }
            runs: 2
            stop: { evaluations: 200 }
            seed: 1
            """);
        var study = (await ToolProcess.Run(_folder.Root, "study", "study.yaml", "--out", "out")).Succeeded();

        Assert.Contains(">No clear winner<", File.ReadAllText(_folder["out/report.html"]), StringComparison.Ordinal);
        Assert.All(study.Output.Split('\n'), line => Assert.InRange(line.Length, 0, 100));
    }

    [Fact]
    public async Task Killed_run_is_reported_from_its_last_checkpoint()
    {
        _folder.Write(
            "job.yaml",
            "problem: { builtin: rastrigin, dimension: 30 }\nislands: [de, pso]\nstop: { time: 1h }\ncheckpoint_every: 20ms");
        var spec = JobReader.Read(_folder["job.yaml"], [], 1).Spec;
        using (var run = ToolProcess.Start(_folder.Root, ["run", "job.yaml", "--out", "out", "--seed", "1"]))
        {
            await Wait.Until(() => run.Error.Contains("evaluations", StringComparison.Ordinal), "the run is under way");
            using var stored = RunFolder.Open(_folder["out"]);
            await Wait.Until(() => stored.Run.LastOutcome(spec)?.Evaluations > 5000, "a checkpoint is stored");
        }

        var report = await ToolProcess.Run(_folder.Root, "report", "out", "--json");
        var page = await Open((string)report.Json["file"], "killed");

        Assert.Equal("unfinished", await page.InnerTextAsync(".badge"));
        Assert.Equal("Best value so far", await page.InnerTextAsync("#answer h2"));
        Assert.Equal(["de-1", "pso-1"], await page.Locator("#convergence path title").AllTextContentsAsync());
    }

    [Fact]
    public async Task Report_that_cannot_be_written_does_not_lose_the_result()
    {
        _folder.Write("job.yaml", "problem: { builtin: sphere, dimension: 2 }\nstop: { evaluations: 100 }");
        Directory.CreateDirectory(_folder["out/report.html"]);

        var run = await ToolProcess.Run(_folder.Root, "run", "job.yaml", "--out", "out", "--json");
        var again = await ToolProcess.Run(_folder.Root, "report", "out");

        Assert.Equal(100, (int)run.Json["evaluations"]);
        Assert.Contains("warning: Cannot write out/report.html", run.Error, StringComparison.Ordinal);
        Assert.True(File.Exists(_folder["out/result.json"]));
        Assert.Equal(1, again.ExitCode);
    }

    private static Task<string[]> Cards(IPage page) =>
        page.Locator("section").EvaluateAllAsync<string[]>("cards => cards.map(card => card.id)");

    /// <summary>Opens a report at a phone's width, and checks what holds for all of them.</summary>
    private async Task<IPage> Open(string file, string name)
    {
        var page = await browser.Open(_folder[file]);
        await page.SetViewportSizeAsync(360, 740);
        await Browser.Photograph(page, name);

        Assert.Single(browser.Requests);
        Assert.Empty(browser.Errors);
        Assert.Equal(0, await page.Locator("script[src], #x").CountAsync());
        Assert.Equal(360, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        Assert.Empty(await page.Locator("svg text:visible").EvaluateAllAsync<string[]>("""
            labels => labels.filter(label => {
                const box = label.getBoundingClientRect();
                return box.left < 0 || box.right > 360 || box.height < 9 || /NaN|Infinity/.test(label.textContent);
            }).map(label => label.textContent)
            """));
        return page;
    }
}
