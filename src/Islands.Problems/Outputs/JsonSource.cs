using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Islands.Problems.Outputs;

/// <summary>A value in JSON, by a path such as total.mass or modes[0].hz.</summary>
internal sealed partial class JsonSource(string name, string? file, string key) : OutputSource(name, file)
{
    private const long LargestBytes = 256 << 20;

    private static readonly JsonDocumentOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = 256 };

    private readonly string _path = Index().Replace(key, ".$1").TrimStart('.');

    protected override string Find(string path)
    {
        using var document = Load(path);
        return Follow(document.RootElement, _path) switch
        {
            null => throw new MissingOutputException($"{Place} has no key '{key}'"),
            { ValueKind: JsonValueKind.String } text => text.GetString()!,
            { } value => value.GetRawText(),
        };
    }

    /// <summary>A key may hold dots itself, so each way to split the path is tried, the longest key first.</summary>
    private static JsonElement? Follow(JsonElement parent, string path)
    {
        for (var end = path.Length; end > 0; end = path.LastIndexOf('.', end - 1))
        {
            var found = Child(parent, path[..end]);
            if (found is { } child && end < path.Length)
            {
                found = Follow(child, path[(end + 1)..]);
            }

            if (found is not null)
            {
                return found;
            }
        }

        return null;
    }

    private static JsonElement? Child(JsonElement parent, string step)
    {
        if (parent.ValueKind == JsonValueKind.Array && int.TryParse(step, CultureInfo.InvariantCulture, out var index))
        {
            index += index < 0 ? parent.GetArrayLength() : 0;
            return index >= 0 && index < parent.GetArrayLength() ? parent[index] : null;
        }

        return parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(step, out var child) ? child : null;
    }

    /// <summary>Python writes NaN and Infinity bare, which must not cost the other values of the file.</summary>
    private static JsonDocument Parse(string text) =>
        JsonDocument.Parse(StringOrBareWord().Replace(text, word => word.Value[0] == '"' ? word.Value : $"\"{word}\""), Lenient);

    [GeneratedRegex(@"\[(-?[0-9]+)\]")]
    private static partial Regex Index();

    [GeneratedRegex("""
        "(?>[^"\\]+|\\.)*"|-?\b(?:NaN|nan|Infinity|inf)\b
        """)]
    private static partial Regex StringOrBareWord();

    /// <summary>The whole text, or else its last line, as after a log or in JSON Lines.</summary>
    private JsonDocument Load(string path)
    {
        var fault = $"it is larger than the limit of {LargestBytes >> 20} MB";
        try
        {
            if (new FileInfo(path).Length <= LargestBytes)
            {
                return Parse(System.IO.File.ReadAllText(path));
            }
        }
        catch (JsonException wrong)
        {
            fault = $"it goes wrong on line {wrong.LineNumber + 1}";
        }

        try
        {
            return Parse(TextFromEnd.Lines(path).FirstOrDefault() ?? "");
        }
        catch (JsonException)
        {
            throw new MissingOutputException($"{Place} cannot be read as JSON: {fault}");
        }
    }
}
