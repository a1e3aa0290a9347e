using System.Text;
using Islands.Runtime.Jobs;

namespace Islands.Runtime.Tests.Jobs;

public sealed class WrongJobTests : JobFiles
{
    private const string TwoVariables = "problem:\n  variables: { a: [0, 1], b: [0, 1] }\n";

    [Fact]
    public void All_errors_come_at_once_with_their_lines_and_the_nearest_names()
    {
        var faults = FaultsOf("""
            problem:
              variables:
                width: [2, 1]
                height: [0, 1]
              minimize: widht * sqr(Height)
            islands:
              - { algorithm: de, populaton: 50, cr: 7 }
              - shaed
            migration: { topology: rign }
            stop:
              evaluatons: 1e6
              time: soon
            sede: 1
            """);

        string[] expected =
        [
            "job.yaml:3: .*lower bound is above", "job.yaml:5: .*'widht'.*'width'", "job.yaml:5: .*'Height'.*'height'",
            "job.yaml:5: .*'sqr'.*'sqrt'",
            "job.yaml:7: 'cr' must be from 0 to 1", "job.yaml:7: .*'populaton'.*'population'", "job.yaml:8: .*'shaed'.*'shade'",
            "job.yaml:9: .*'rign'.*'ring'", "job.yaml:11: .*'evaluatons'.*'evaluations'", "job.yaml:12: 'time' must be",
            "job.yaml:13: .*'sede'.*'seed'",
        ];
        Assert.Equal(expected.Length, faults.Length);
        Assert.All(expected.Zip(faults), pair => Assert.Matches(pair.First, pair.Second));
    }

    [Theory]
    [InlineData("", 1, "needs a 'problem'")]
    [InlineData("[1, 2]", 1, "Expected keys with values")]
    [InlineData("problme: {}", 1, "Did you mean 'problem'?")]
    [InlineData("problems: []\nsolvers: {}", 1, "islands study")]
    [InlineData("problem:\n\tbuiltin: sphere", 2, "spaces, not tabs")]
    [InlineData("# A\n# B\nproblem:\n\tbuiltin: sphere\n\tdimension: 3", 4, "spaces, not tabs")]
    [InlineData("problem: { variables: { h\u00F6he: [0, 1] }, minimize: ho\u0308he }", 1, "accent")]
    [InlineData("problem: { builtin: sphere", 1, "not valid YAML")]
    [InlineData(Sphere + "---\nseed: 1", 2, "second YAML document")]
    [InlineData(Sphere + "seed: 1\nseed: 2", 3, "'seed' is repeated; it is on line 2")]
    [InlineData(Sphere + "seed: 1\nSEED: 2", 3, "'SEED' is repeated")]
    [InlineData(Sphere + "seed: 1.5", 2, "whole number")]
    [InlineData(Sphere + "seed: *other", 2, "No anchor")]
    [InlineData(Sphere + "evaluations: 100", 2, "belongs under 'stop'")]
    [InlineData(Sphere + "stop:\n  target: 0,5", 3, "decimal comma")]
    [InlineData(Sphere + "stop: { target: 0,5 }", 2, "decimal comma")]
    [InlineData(Sphere + "stop: { evaluations: 10.000 }", 2, "10 or 10000")]
    [InlineData(Sphere + "stop: { evaluations: 0 }", 2, "from 1 to")]
    [InlineData(Sphere + "stop: { target: .nan }", 2, "finite")]
    [InlineData(Sphere + "stop: { time: 0s }", 2, "from 1ms")]
    [InlineData(Sphere + "stop: { evaluations:100 }", 2, "space after the colon")]
    [InlineData(Sphere + "islands: []", 2, "Leave it out")]
    [InlineData(Sphere + "islands: [{ algoritm: de }]", 2, "Did you mean 'algorithm'?")]
    [InlineData(Sphere + "islands: [{ algorithm: de, inertia: 1 }]", 2, "option of pso")]
    [InlineData(Sphere + "islands:\n  - algorithm: de\n    population: 2", 4, "population")]
    [InlineData(Sphere + "islands: [{ algorithm: de, name: a }, { algorithm: pso, name: a }]", 2, "Two islands are named 'a'")]
    [InlineData(Sphere + "islands: [{ algorithm: de, name: \"a\\e[2J\" }]", 2, "control characters")]
    [InlineData(Sphere + "islands: [de, pso]\nmigration: { topology: [[de-1, pso-2]] }", 3, "Did you mean 'pso-1'?")]
    [InlineData("problem: { builtin: sphere, dimension: 1 }\nislands: [didc]", 2, "These can: ")]
    [InlineData("problem: { builtin: rastrign, dimension: 2, rotation: 1 }", 1, "Did you mean 'rastrigin'?")]
    [InlineData("problem: { builtin: sphere }", 1, "needs a dimension")]
    [InlineData(
        "problem: { builtin: sphere, dimension: 3, bounds: [[0, 1], [0, 1]] }", 1, "dimension is 3, but 'bounds' lists 2")]
    [InlineData("problem: { builtin: sphere, dimension: 3, bounds: [-5,12, 5,12] }", 1, "decimal comma")]
    [InlineData("problem: { builtin: sphere, dimension: 3, bounds: [.inf, .inf] }", 1, "the same infinity")]
    [InlineData("problem: { builtin: sphere, dimension: 3, bounds: [1, 1] }", 1, "nothing to search")]
    [InlineData("problem:\n  builtin: cec2015\n  function: 1\n  dimension: 10\n  data: nowhere", 5, "nowhere")]
    [InlineData("problem: { minimize: 'x[1]', bounds: [0, 1] }", 1, "needs a 'dimension'")]
    [InlineData("problem: { minimize: a, variables: { a: { bounds: [0, 1], scale: log } } }", 1, "above 0")]
    [InlineData("problem: { minimize: a, variables: { a: { bounds: [0.2, 0.8], integer: true } } }", 1, "no whole number")]
    [InlineData(TwoVariables, 2, "needs an objective")]
    [InlineData(TwoVariables + "  minimze: a", 3, "Did you mean 'minimize'?")]
    [InlineData(TwoVariables + "  minimize: a\n  assembly: b.dll", 4, "both 'minimize' and 'assembly'")]
    [InlineData(TwoVariables + "  minimize: a\n  timeout: 1s", 4, "goes with 'command'")]
    [InlineData(TwoVariables + "  minimize: a\n  subject_to: [max(a, b, 1) <= 1, a >= 0]", 4, "quote the item")]
    [InlineData(TwoVariables + "  minimize: a\n  subject_to: [x[1] + x[2] <= 1]", 4, "quote the item")]
    [InlineData(TwoVariables + "  command: [sim, --a={a}]\n  protocol: arguments", 3, "quote the item")]
    [InlineData(TwoVariables + "  command: [sim, {a}]\n  protocol: arguments", 3, "quote the item")]
    [InlineData(TwoVariables + "  command: sim {a}", 3, "protocol: arguments")]
    [InlineData(TwoVariables + "  command: sim 'a", 3, "not closed")]
    [InlineData(TwoVariables + "  minimize: a\n  start: [[0.5, 2]]", 4, "b = 2, which is outside")]
    [InlineData(TwoVariables + "  minimize: a\n  start: [[0.5]]", 4, "2 numbers")]
    [InlineData(TwoVariables + "  minimize: a\n  penalty: { form: exact }", 4, "needs a 'weight'")]
    [InlineData(TwoVariables + "  minimize: a\nstop: { error: 0.1 }", 4, "'optimum'")]
    [InlineData(TwoVariables + "  minimize: [a, b]\nislands: [de]", 4, "single objective")]
    public void A_single_mistake_gets_a_single_message(string text, int line, string cause)
    {
        var fault = Assert.Single(FaultsOf(text));

        Assert.StartsWith($"job.yaml:{line}: ", fault);
        Assert.Contains(cause, fault);
    }

    [Theory]
    [InlineData("stop.evaluatons=5", "Did you mean 'evaluations'?")]
    [InlineData("stop.evaluations=many", "whole number")]
    [InlineData("stop.evaluations", "a path and a value")]
    [InlineData("islands.3.f=1", "indices 0 to 0")]
    [InlineData("islands=[de", "not valid YAML")]
    public void A_wrong_override_is_blamed_and_not_the_file(string setting, string cause)
    {
        var fault = Assert.Single(FaultsOf(Sphere + "islands: [de]", setting));

        Assert.StartsWith($"--set {setting}: ", fault);
        Assert.Contains(cause, fault);
    }

    [Fact]
    public void Each_limit_has_its_refusal()
    {
        var laughs = Enumerable.Range(1, 12).Aggregate(
            new StringBuilder("a0: &a0 x\n"), (text, i) =>
                text.Append($"a{i}: &a{i} [" + string.Join(", ", Enumerable.Repeat($"*a{i - 1}", 9)) + "]\n"));
        (string Job, string Limit)[] cases =
        [
            (Sphere + "#" + new string('x', Limits.FileBytes), "16 MB"),
            ("problem: " + new string('[', 100_000), "32 levels"),
            (laughs.ToString(), "aliases"),
            (TwoVariables + "  minimize: a" + string.Concat(Enumerable.Repeat("+a", 500_000)), "1000000 characters"),
            (TwoVariables + "  minimize: sum(i, 1, 1e12, a)", "operations"),
            ("problem: { builtin: sphere, dimension: 1e9 }", "to 100000"),
            (Sphere + "islands: [{ algorithm: de, count: 6000 }, { algorithm: pso, count: 6000 }]", "limit is 10000"),
            (Sphere + "islands: [{ algorithm: de, count: 6000 }]\nmigration: { topology: full }", "2000 islands"),
            ("problem: { builtin: sphere, dimension: 1e4 }\nislands: [{ algorithm: de, count: 999, population: 99 }]", "memory"),
        ];

        Assert.All(cases, refused => Assert.Contains(refused.Limit, Assert.Single(FaultsOf(refused.Job))));
    }

    [Fact]
    public void A_missing_file_and_a_folder_are_named()
    {
        Assert.EndsWith(
            "absent.yaml: There is no such file.",
            Assert.Throws<InputException>(() => JobReader.Read(Folder["absent.yaml"])).Message);
        Assert.Contains("is a folder", Assert.Throws<InputException>(() => JobReader.Read(Folder.Root)).Message);
    }
}
