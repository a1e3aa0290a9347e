using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Islands.Runtime.Jobs.Documents;

/// <summary>Writes nodes as JSON that <see cref="Document"/> reads back to the same text, character for character.</summary>
internal static partial class NodeJson
{
    public static string ToJson(this DocumentNode node)
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes))
        {
            Write(node, json);
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    [GeneratedRegex(@"\A(true|false|-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?)\z")]
    private static partial Regex Literal();

    private static void Write(DocumentNode node, Utf8JsonWriter json)
    {
        switch (node)
        {
            case ScalarNode { IsQuoted: false } scalar when Literal().IsMatch(scalar.Text):
                json.WriteRawValue(scalar.Text);
                break;
            case ScalarNode scalar:
                json.WriteStringValue(scalar.Text);
                break;
            case ListNode list:
                json.WriteStartArray();
                foreach (var item in list.Items)
                {
                    Write(item, json);
                }

                json.WriteEndArray();
                break;
            case MapNode map:
                json.WriteStartObject();
                foreach (var (key, value) in map.Entries)
                {
                    json.WritePropertyName(key.Text);
                    if (value is ScalarNode { IsNull: true })
                    {
                        json.WriteNullValue();
                    }
                    else
                    {
                        Write(value, json);
                    }
                }

                json.WriteEndObject();
                break;
        }
    }
}
