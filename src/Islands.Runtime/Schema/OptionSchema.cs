using System.Text.Json.Nodes;
using Islands.Core.Options;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Schema;

/// <summary>Describes the keys of an options record in JSON Schema.</summary>
internal static class OptionSchema
{
    /// <summary>The schema of each key, by its name, with the values in these records as the defaults.</summary>
    public static JsonObject PropertiesOf(params object[] records) => new(
        from defaults in records
        from key in OptionKey.Of(defaults.GetType())
        select KeyValuePair.Create<string, JsonNode?>(key.Name, Of(key, defaults)));

    /// <summary>A key's default as a job would write it, or null if it depends on other settings.</summary>
    public static string? DefaultOf(OptionKey key, object defaults) =>
        key.ValueIn(defaults) is { } value ? OptionBinding.Write(value, new Origin("")).ToJson() : null;

    public static JsonObject Number(string type = "number") =>
        new() { ["type"] = new JsonArray(type, "string"), ["pattern"] = "^[-+]?([0-9_]*[.])?[0-9_]+([eE][-+]?[0-9]+)?$" };

    public static JsonObject ListOf(JsonNode item, int? length = null) => length is null
        ? new() { ["type"] = "array", ["items"] = item }
        : new() { ["type"] = "array", ["items"] = item, ["minItems"] = length, ["maxItems"] = length };

    public static JsonObject AnyOf(params JsonNode[] forms) => new() { ["anyOf"] = new JsonArray(forms) };

    public static JsonObject OneOrList(JsonNode item) => AnyOf(item, ListOf(item.DeepClone()));

    public static JsonObject Words(IEnumerable<string> words) =>
        new() { ["enum"] = new JsonArray([.. words.Select(word => (JsonNode)word)]) };

    /// <summary>An object with these keys and no others.</summary>
    public static JsonObject Closed(JsonObject properties, params string[] required)
    {
        var schema = new JsonObject { ["type"] = "object", ["properties"] = properties, ["additionalProperties"] = false };
        return required.Length == 0 ? schema : schema.With("required", new JsonArray([.. required.Select(key => (JsonNode)key)]));
    }

    public static JsonObject With(this JsonObject schema, string key, JsonNode? value)
    {
        schema[key] = value;
        return schema;
    }

    public static JsonObject Described(this JsonObject schema, string description) => schema.With("description", description);

    private static JsonObject Of(OptionKey key, object defaults)
    {
        var schema = key.Choices is { } choices ? Words(choices)
            : key.Type == typeof(bool) ? new JsonObject { ["type"] = "boolean" }
            : key.Type == typeof(string) ? new JsonObject { ["type"] = "string" }
            : key.Type == typeof(TimeSpan) ? new JsonObject { ["type"] = new JsonArray("string", "number") }
            : key.Type == typeof(Schedule) ? AnyOf(Limited("number"), ListOf(Limited("number"), 2))
            : Limited(key.Type == typeof(double) ? "number" : "integer");
        schema.Described(key.Mark.Description);
        return DefaultOf(key, defaults) is { } value ? schema.With("default", JsonNode.Parse(value)) : schema;

        JsonObject Limited(string type)
        {
            (string Keyword, double Value)[] limits =
                [("exclusiveMinimum", key.Mark.Above), ("minimum", key.Mark.Min), ("maximum", key.Mark.Max)];
            return limits.Where(limit => double.IsFinite(limit.Value))
                .Aggregate(Number(type), (number, limit) => number.With(limit.Keyword, limit.Value));
        }
    }
}
