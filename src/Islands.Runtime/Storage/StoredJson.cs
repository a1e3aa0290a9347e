using System.Text.Json;
using System.Text.Json.Serialization;
using Islands.Runtime.Jobs;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Storage;

/// <summary>The JSON of stored submissions and summaries. Renaming a property of those types changes the stored format.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    IgnoreReadOnlyProperties = true,
    UseStringEnumConverter = true)]
[JsonSerializable(typeof(Submission))]
[JsonSerializable(typeof(RunSummary))]
internal sealed partial class StoredJson : JsonSerializerContext
{
    public static byte[] Of(Submission submission) => JsonSerializer.SerializeToUtf8Bytes(submission, Default.Submission);

    public static byte[] Of(RunSummary summary) => JsonSerializer.SerializeToUtf8Bytes(summary, Default.RunSummary);

    public static Submission ReadSubmission(byte[] json) => JsonSerializer.Deserialize(json, Default.Submission)!;

    public static RunSummary ReadSummary(byte[] json) => JsonSerializer.Deserialize(json, Default.RunSummary)!;
}
