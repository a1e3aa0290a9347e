using System.Text.Json.Nodes;

namespace Islands.Cli.Tests.Simulators;

[StartsProcesses]
public sealed class KeptFolderTests : IDisposable
{
    private const string Script = """
        a=$(cat deck); echo $ISLANDS_EVALUATION > name; echo working on $a >&2
        case $a in 0.[12]*) exit 3;; esac
        echo y = $a
        """;

    private readonly TempFolder _folder = new();

    public KeptFolderTests()
    {
        _folder.Write("deck.tmpl", "{{a}}");
        _folder.Write("sim.sh", Script);
        _folder.Write("job.yaml", """
            problem:
              variables: { a: [0, 1] }
              command: sh sim.sh
              templates: { deck: deck.tmpl }
              outputs: { y: }
              maximize: y
            islands: [{ algorithm: de, population: 10, count: 2 }]
            stop: { evaluations: 40 }
            seed: 1
            """);
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("none", false, false, false)]
    [InlineData("best", true, false, false)]
    [InlineData("failed", false, true, false)]
    [InlineData("all", true, true, true)]
    public async Task The_folders_that_are_asked_for_end_up_in_the_runs_folder(string keep, bool best, bool failed, bool all)
    {
        var result = await Run($"problem.keep={keep}");
        var failures = (int)result["failed_evaluations"];

        Assert.InRange(failures, 1, 39);
        Assert.Equal(best, Directory.Exists(_folder["out/best"]));
        Assert.Equal((failed ? failures : 0, all ? 40 - failures : 0), (Kept("failed").Length, Kept("evaluations").Length));
        Assert.All(Kept("failed").Concat(Kept("evaluations")), folder =>
        {
            Assert.Equal(Path.GetFileName(folder), File.ReadAllText($"{folder}/name").Trim());
            Assert.Equal($"working on {File.ReadAllText($"{folder}/deck")}\n", File.ReadAllText($"{folder}/stderr.txt"));
        });
        Assert.Equal(40, File.ReadAllLines(_folder["out/stderr.log"]).Count(line => line.Contains("] working on ")));
    }

    [Theory]
    [InlineData("stop.evaluations=40")]
    [InlineData("stop.target=0.5")]
    [InlineData("problem.maximize=min(y, 0.4)")]
    public async Task Best_is_the_folder_of_the_reported_point(string setting) => AssertBestIsKept(await Run(setting));

    [Fact]
    public async Task With_noise_best_is_the_folder_of_the_reported_point_and_not_of_the_luckiest()
    {
        _folder.Write("sim.sh", "echo y = $(od -An -N2 -tu2 /dev/urandom)");

        var result = await Run("problem.noisy=true", "stop.evaluations=200");

        Assert.Equal((double)result["best"]["x"][0], (double)Note()["x"][0]);
    }

    [Fact]
    public async Task The_best_folder_from_before_a_crash_is_restored_from_the_store()
    {
        var (hung, gate) = (_folder["hung"], _folder["gate"]);
        _folder.Write("sim.sh", $$"""
            echo >> {{_folder["calls"]}}
            [ -e {{gate}} ] || [ $(wc -l < {{_folder["calls"]}}) -lt 20 ] || { echo >> {{hung}}; sleep 600; }
            {{Script}}
            """);
        using (var run = Start("problem.start=[1]"))
        {
            await run.Until(() => File.Exists(hung) && File.ReadAllLines(hung).Length == 2, "both workers hang");
        }

        Directory.Delete(_folder["out/best"], recursive: true);
        _folder.Write("gate", "");
        using var resumed = await ToolProcess.Run(_folder.Root, "resume", "out", "--json", "--workers", "2");

        AssertBestIsKept(resumed.Json);
        Assert.Equal(1, (double)resumed.Json["best"]["value"]);
    }

    [Fact]
    public async Task Files_beyond_the_cap_links_and_pipes_do_not_keep_the_others_from_being_kept()
    {
        _folder.Write("sim.sh", $"truncate -s 40M huge; ln -s .. loop; mkfifo pipe; mkdir sub; echo 1 > sub/.small\n{Script}");

        using var run = await Start().Exit();

        AssertBestIsKept(run.Json);
        Assert.Contains("at most 32 MB", run.Error);
        Assert.Equal("huge", (string)Assert.Single(Note()["left_out"].AsArray()));
        Assert.True(File.Exists(_folder["out/best/sub/.small"]));
        Assert.False(Path.Exists(_folder["out/best/huge"]) || Path.Exists(_folder["out/best/loop"]));
    }

    [Fact]
    public async Task Failed_folders_and_error_output_stop_at_their_caps()
    {
        _folder.Write("sim.sh", "yes too much | head -c 20000 >&2; grep -q '^0.[0-8]' deck || echo y = 1");

        using var run = await Start("problem.keep=failed", "stop.evaluations=160", "islands=[{ algorithm: de, population: 160 }]")
            .Exit();

        Assert.InRange((int)run.Json["failed_evaluations"], 101, 159);
        Assert.Equal(100, Kept("failed").Length);
        Assert.Contains("100 failed evaluations are kept, which is the cap", run.Error);
        Assert.InRange(new FileInfo(_folder["out/stderr.log"]).Length, 1_000_000, (1 << 20) + 100);
        Assert.Contains("cap of 1 MB", File.ReadAllLines(_folder["out/stderr.log"])[^1]);
    }

    [Fact]
    public async Task A_folder_of_the_users_own_that_is_called_best_is_left_alone()
    {
        _folder.Write("out/best/thesis.tex", "mine");

        using var run = await Start().Exit();

        Assert.Contains("was not made by this run", run.Succeeded().Error);
        Assert.Equal([_folder["out/best/thesis.tex"]], Directory.GetFiles(_folder["out/best"]));
    }

    private void AssertBestIsKept(JsonNode result)
    {
        var a = result["best"]["x"][0].ToJsonString();
        Assert.Equal(a, File.ReadAllText(_folder["out/best/deck"]));
        Assert.Equal($"y = {a}\n", File.ReadAllText(_folder["out/best/stdout.txt"]));
        Assert.Equal(a, result["best"]["outputs"]["y"].ToJsonString());
        Assert.Equal(a, Note()["variables"]["a"].ToJsonString());
    }

    private JsonNode Note() => JsonNode.Parse(File.ReadAllText(_folder["out/best/islands.json"]));

    private string[] Kept(string name) =>
        Directory.Exists(_folder[$"out/{name}"]) ? Directory.GetDirectories(_folder[$"out/{name}"]) : [];

    private ToolProcess Start(params string[] settings) => ToolProcess.Start(
        _folder.Root,
        ["run", "job.yaml", "--json", "--out", "out", "--workers", "2", .. settings.Select(setting => $"--set={setting}")]);

    private async Task<JsonNode> Run(params string[] settings)
    {
        using var run = await Start(settings).Exit();
        return run.Json;
    }
}
