using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Islands.Runtime.Studies;

/// <summary>
/// A row as it is stored and sent: one byte for the format's version, then JSON in a zlib stream, which has a checksum.
/// </summary>
internal static class StoredRow
{
    private const byte Version = 1;

    private static readonly JsonSerializerOptions Format = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    public static byte[] Encode(StudyRow row)
    {
        using var bytes = new MemoryStream();
        bytes.WriteByte(Version);
        using (var packed = new ZLibStream(bytes, CompressionLevel.Optimal))
        {
            packed.Write(JsonSerializer.SerializeToUtf8Bytes(row, Format));
        }

        return bytes.ToArray();
    }

    /// <exception cref="InputException">The row is damaged, or from a later release.</exception>
    public static StudyRow Decode(byte[] bytes)
    {
        if (bytes is [> Version, ..])
        {
            throw new InputException(
                $"This study was stored by a later release of Islands (row format {bytes[0]}). Use that release.");
        }

        try
        {
            using var packed = new ZLibStream(new MemoryStream(bytes, 1, bytes.Length - 1), CompressionMode.Decompress);
            return JsonSerializer.Deserialize<StudyRow>(packed, Format)!;
        }
        catch (Exception damage) when (damage is InvalidDataException or JsonException or ArgumentException)
        {
            throw new InputException($"A stored row of this study is damaged: {damage.Message}");
        }
    }
}
