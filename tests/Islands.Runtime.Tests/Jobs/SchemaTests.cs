using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Islands.Runtime.Jobs;
using Islands.Runtime.Jobs.Documents;
using Islands.Runtime.Schema;
using Json.Schema;

namespace Islands.Runtime.Tests.Jobs;

public sealed partial class SchemaTests : JobFiles
{
    private static readonly JsonSchema JobSchema =
        JsonSchema.FromText(FileSchema.Of(SubmissionKind.Job), baseUri: new("urn:islands:job"));
    private static readonly JsonSchema StudySchema =
        JsonSchema.FromText(FileSchema.Of(SubmissionKind.Study), baseUri: new("urn:islands:study"));

    [Theory]
    [InlineData("job")]
    [InlineData("study")]
    public void The_schema_under_docs_is_current(string kind) => Assert.True(
        File.ReadAllText(Repository.PathOf($"docs/{kind}.schema.json")) == FileSchema.Of(
            Enum.Parse<SubmissionKind>(kind, ignoreCase: true)),
        $"An option has changed. Run: islands schema {kind} > docs/{kind}.schema.json");

    [Fact]
    public void The_schemas_accept_every_example()
    {
        var examples = Directory.GetFiles(Repository.PathOf("examples"), "*.yaml", SearchOption.AllDirectories)
            .Select(path => (Path: path, Root: (MapNode)Document.Load(path, new Faults()))).ToArray();

        Assert.Contains(examples, example => example.Root["problem"] is not null);
        Assert.All(
            examples,
            example =>
                Assert.True(Accepts(example.Root["problem"] is null ? StudySchema : JobSchema, example.Root), example.Path));
    }

    [Theory]
    [InlineData("job-file.md")]
    [InlineData("objectives.md")]
    [InlineData("simulators.md")]
    public void The_jobs_in_the_manual_are_read_and_fit_the_schema_as_written_and_as_stored(string page)
    {
        Folder.Write("mesh/wing.msh", "");
        Folder.Write("amp.cir.tmpl", "RC vcc c {{rc}}");
        var jobs = YamlBlock().Matches(File.ReadAllText(Repository.PathOf($"docs/{page}"))).Select(block => block.Groups[1].Value)
            .ToArray();

        Assert.NotEmpty(jobs);
        Assert.All(jobs, text => Assert.True(Accepts(JobSchema, text) && Accepts(JobSchema, Read(text).Submission.Text)));
    }

    [Theory]
    [InlineData("stop: {}")]
    [InlineData(Sphere + "sede: 1")]
    [InlineData(Sphere + "stop: { evaluations: 0 }")]
    [InlineData(Sphere + "islands: [shaed]")]
    [InlineData(Sphere + "islands: [{ algorithm: de, inertia: 0.5 }]")]
    [InlineData(Sphere + "islands: [{ algorithm: de, cr: 2 }]")]
    [InlineData("problem: { builtin: sphere, dimension: 3, instance: 1 }")]
    [InlineData("problem: { builtin: sphere, dimension: 3, command: sim }")]
    [InlineData("problem: { builtin: sphere, dimension: 1..3 }")]
    public void The_schema_refuses_what_the_reader_refuses(string text)
    {
        Assert.NotEmpty(FaultsOf(text));
        Assert.False(Accepts(JobSchema, text));
    }

    [Fact]
    public void The_schema_knows_the_keys_of_every_kind_of_objective()
    {
        var keys = JsonNode.Parse(FileSchema.Of(SubmissionKind.Job))["properties"]["problem"]["properties"].AsObject();

        Assert.All(
            ObjectiveReader.All.SelectMany(reader => reader.Keys.Concat(reader.Companions)),
            key => Assert.True(keys.ContainsKey(key), key));
    }

    [GeneratedRegex("```yaml\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex YamlBlock();

    private static bool Accepts(JsonSchema schema, string text) => Accepts(schema, Document.Parse(text, "job", new Faults()));

    private static bool Accepts(JsonSchema schema, DocumentNode root) =>
        schema.Evaluate(JsonElement.Parse(root.ToJson())).IsValid;
}
