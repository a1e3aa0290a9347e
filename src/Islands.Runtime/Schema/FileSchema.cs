using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Islands.Core.Algorithms;
using Islands.Core.Contracts;
using Islands.Core.Migration;
using Islands.Problems;
using Islands.Problems.Programs;
using Islands.Runtime.Jobs;
using Islands.Runtime.Studies;
using static Islands.Runtime.Schema.OptionSchema;

namespace Islands.Runtime.Schema;

/// <summary>
/// The JSON Schemas of job and study files, from the records that the readers bind. They know each keyword in its usual
/// spelling only, and are in draft 7, which every editor reads.
/// </summary>
internal static class FileSchema
{
    private const int LongestInlineValue = 300;

    private static readonly JsonSerializerOptions Unescaped = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Of(SubmissionKind kind)
    {
        var (keys, required) = kind == SubmissionKind.Job ? (Job(), "problem") : (Study(), "problems");
        var schema = Closed(keys.With("$schema", Text()), required);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", kind == SubmissionKind.Job ? "Islands job" : "Islands study");
        return Print(schema, "") + "\n";
    }

    /// <summary>Indented JSON in which a key's small schema stays on one line.</summary>
    private static string Print(JsonNode? node, string indent)
    {
        var (inline, inner) = (node?.ToJsonString(Unescaped) ?? "null", indent + "  ");
        return node switch
        {
            JsonObject map when inline.Length > LongestInlineValue =>
                $"{{\n{string.Join(",\n", map.Select(key => $"{inner}\"{key.Key}\": {Print(key.Value, inner)}"))}\n{indent}}}",
            JsonArray list when inline.Length > LongestInlineValue =>
                $"[\n{string.Join(",\n", list.Select(item => inner + Print(item, inner)))}\n{indent}]",
            _ => inline,
        };
    }

    private static JsonObject Job() => Solver(new RunOptions())
        .With("problem", Problem(inStudy: false))
        .With("stop", Stop())
        .With("reuse", Reuse());

    private static JsonObject Reuse() =>
        OneOrList(Text()).Described("Run folders or exported CSV files, whose evaluations are taken as known.");

    private static JsonObject Study()
    {
        // A solver's own limits replace the study's, and one with no value lifts it.
        var limits = PropertiesOf(new StopOptions()).Where(key => key.Key is not ("target" or "error"))
            .Select(key => KeyValuePair.Create<string, JsonNode?>(key.Key, AnyOf(key.Value!.DeepClone(), Nothing())));
        var solver = Closed(Solver().With("stop", Closed(new JsonObject(limits))));
        return PropertiesOf(new StudyOptions())
            .With(
                "problems",
                ListOf(Problem(inStudy: true)).Described(
                    "A list or a range in function, instance or dimension makes one problem of each."))
            .With(ParallelKey.Name, Parallel())
            .With("reuse", Reuse())
            .With("solvers", Named(AnyOf(solver, Nothing())).Described("The solvers by name. The first is the baseline."))
            .With("stop", Stop());
    }

    private static JsonObject Stop() =>
        Closed(PropertiesOf(new StopOptions())).Described("Whichever rule is met first ends a run.");

    private static JsonObject Solver(params object[] others)
    {
        var migration = PropertiesOf(new MigrationOptions());
        migration["topology"] = AnyOf(migration["topology"]!.DeepClone(), ListOf(ListOf(Text(), 2)));
        return PropertiesOf([new SolverOptions(), .. others])
            .With(ParallelKey.Name, Parallel())
            .With("islands", ListOf(Island()).Described("Each island's algorithm and options. Left out: the default ensemble."))
            .With("migration", Closed(migration).Described("How the islands exchange points."));
    }

    private static JsonObject Parallel() =>
        AnyOf(new JsonObject { ["type"] = "integer", ["minimum"] = 1, ["maximum"] = Parallelism.MostWorkers },
            Words([ParallelKey.Auto]))
            .Described(ParallelKey.Description);

    private static JsonObject Island()
    {
        var names = Words(AlgorithmCatalog.All.Select(entry => entry.Name));
        var cases = AlgorithmCatalog.All.Select(entry => Case(
            "algorithm",
            entry.Name,
            Closed(PropertiesOf(new IslandListing(), entry.Defaults).With("algorithm", true)).Described(entry.Summary)));
        var island = new JsonObject
        {
            ["type"] = "object",
            ["properties"] = new JsonObject { ["algorithm"] = names.DeepClone() },
            ["required"] = new JsonArray("algorithm"),
            ["allOf"] = new JsonArray([.. cases]),
        };
        return AnyOf(names, island);
    }

    private static JsonObject Problem(bool inStudy)
    {
        var formulas = () => OneListOrMap(new JsonObject { ["type"] = new JsonArray("string", "number") });
        var keys = Listable(
            PropertiesOf(new ProblemOptions(), new DimensionOptions(), new ProgramOptions(), new AssemblyOptions()), inStudy)
            .With("bounds", OneOrList(Pair()).Described("[lower, upper] for all variables, or a pair for each."))
            .With("variables", Named(Variable()).Described("The variables by name, in order. Equal bounds pin one."))
            .With(
                "start",
                AnyOf(Text(), OneOrList(ListOf(Word()))).Described("Known points, evaluated first, or the path of a CSV file."))
            .With(
                "tolerance",
                OneOrList(Number()).Described("An equality is met within this distance, by default 1e-4. Or one for each."))
            .With("goals", OneOrList(Number()).Described("The worst acceptable value of each objective."))
            .With(
                "penalty",
                Closed(PropertiesOf(new PenaltyOptions()), "weight").Described("Folds the constraints into the value."))
            .With("builtin", Words(BuiltinCatalog.All.Select(entry => entry.Name)).Described("A built-in problem."))
            .With("minimize", formulas().Described("A formula, or one for each objective, in a list or by name."))
            .With("maximize", formulas().Described("A formula, or one for each objective, in a list or by name."))
            .With("subject_to", OneListOrMap(Text()).Described("Comparisons of formulas with <=, >= or ==."))
            .With(
                "command",
                AnyOf(Text(), new JsonObject { ["type"] = "array" })
                    .Described("A program and its arguments, started without a shell."))
            .With("files", OneOrList(Text()).Described("Files, folders and patterns in the job's folder that travel with it."))
            .With(SimulatorKeys.Templates, Named(Text()).Described("Each file that is written for a point, and its template."))
            .With(OutputReader.Key, Outputs())
            .With(
                SimulatorKeys.KeepKey,
                OneOrList(Words(SimulatorKeys.KeepWords)).Described("Which evaluations' folders are kept. By default best."));
        keys.TryAdd("fit", Fit());
        string[] builtinKeys = [.. new BuiltinReader().Companions];
        foreach (var key in builtinKeys)
        {
            keys.TryAdd(key, true);
        }

        var cases = BuiltinCatalog.All.Select(entry =>
        {
            var own = Listable(PropertiesOf(entry.Defaults), inStudy);
            Array.ForEach(builtinKeys, key => own.TryAdd(key, false));
            return Case("builtin", entry.Name, new JsonObject { ["properties"] = own }.Described(entry.Summary));
        });
        return Closed(keys).With("oneOf", ObjectiveKinds()).With("allOf", new JsonArray([.. cases]));
    }

    /// <summary>Formulas are a kind of objective unless they are over a program's outputs.</summary>
    private static JsonArray ObjectiveKinds()
    {
        var kinds = ObjectiveReader.All.Select(reader =>
        {
            var kind = AnyOf([.. reader.Keys.Select(Requiring)]);
            return reader is FormulaReader ? kind.With("not", Requiring(OutputReader.Key)) : kind;
        });
        return new JsonArray([.. kinds]);
    }

    private static JsonObject Variable()
    {
        var keys = PropertiesOf(new VariableOptions())
            .With("bounds", Pair())
            .With("values", ListOf(Number()).Described("The numbers that the variable may take, in order."))
            .With("choices", ListOf(Word()).Described("The words that the variable may take, in no order."));
        var forms = new JsonArray(Requiring("bounds"), Requiring("values"), Requiring("choices"));
        return AnyOf(Pair(), Closed(keys).With("oneOf", forms));
    }

    private static JsonObject Outputs()
    {
        var source = PropertiesOf(new SourceOptions());
        source["key"]!["type"] = new JsonArray("string", "integer");
        source["column"]!["type"] = new JsonArray("string", "integer");
        return AnyOf(OneOrList(Text()), Named(AnyOf(Nothing(), Closed(source))))
            .Described("Names for the program's numbers. A map also says where each is found; by default after 'name ='.");
    }

    private static JsonObject Fit()
    {
        var keys = PropertiesOf(new FitOptions());
        keys["sigma"]!["type"] = new JsonArray("string", "number");
        return Closed(keys, FitOptions.Required).Described("Fits a formula to the rows of a table.");
    }

    /// <summary>In a study, some keys take lists and ranges.</summary>
    private static JsonObject Listable(JsonObject keys, bool inStudy)
    {
        foreach (var key in ProblemListReader.ListedKeys.Where(key => inStudy && keys.ContainsKey(key)))
        {
            keys[key] = OneOrList(AnyOf(keys[key]!.DeepClone(), Text().With("pattern", @"^[0-9]+ *\.\. *[0-9]+$")));
        }

        return keys;
    }

    private static JsonObject Case(string key, string value, JsonObject then) => new()
    {
        ["if"] = new JsonObject
        {
            ["properties"] = new JsonObject { [key] = new JsonObject { ["const"] = value } },
            ["required"] = new JsonArray(key),
        },
        ["then"] = then,
    };

    private static JsonObject Named(JsonObject value) => new() { ["type"] = "object", ["additionalProperties"] = value };

    private static JsonObject OneListOrMap(JsonObject item) =>
        AnyOf(item, ListOf(item.DeepClone()), Named(item.DeepClone().AsObject()));

    private static JsonObject Requiring(string key) => new() { ["required"] = new JsonArray(key) };

    /// <summary>YAML may take a word for a number or a flag.</summary>
    private static JsonObject Word() => new() { ["type"] = new JsonArray("string", "number", "boolean") };

    private static JsonObject Pair() => ListOf(AnyOf(Number(), Words([".inf", "-.inf", "inf", "-inf"])), 2);

    private static JsonObject Text() => new() { ["type"] = "string" };

    private static JsonObject Nothing() => new() { ["type"] = "null" };
}
