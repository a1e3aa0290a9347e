using System.IO.Compression;
using System.Text.Json;

namespace Islands.Runtime.Tests.StoredData;

/// <summary>Reads what the first release stored, and what it said of that. tests/Fixtures/README.md lists the files.</summary>
internal static class Fixture
{
    private static readonly JsonSerializerOptions Names = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    /// <summary>Makes <paramref name="folder"/> the folder of a stored run or study.</summary>
    public static void Unpack(string name, string folder)
    {
        Directory.CreateDirectory(folder);
        using var packed = Open($"{name}.db.gz");
        using var file = File.Create(Path.Combine(folder, "run.db"));
        packed.CopyTo(file);
    }

    public static T Read<T>(string file)
    {
        using var json = Open(file);
        return JsonSerializer.Deserialize<T>(json, Names)!;
    }

    private static Stream Open(string file)
    {
        var bytes = File.OpenRead(Repository.PathOf($"tests/Fixtures/format-1/{file}"));
        return file.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(bytes, CompressionMode.Decompress) : bytes;
    }
}

/// <summary>What the first release said of a search at one moment.</summary>
/// <param name="Evaluations">The count.</param>
/// <param name="Best">Null with several objectives.</param>
/// <param name="Front">The number of points on the front.</param>
/// <param name="Digest">Null for a store that was only opened.</param>
/// <param name="Calls">Calls of the objective in the process that led up to this moment.</param>
/// <param name="Recorded">The number of recorded evaluations.</param>
/// <param name="RecordedSha256">Of their points and outputs as little-endian doubles, without NaN.</param>
internal sealed record ExpectedState(
    long Evaluations, ExpectedBest? Best, int Front, string? Digest, long? Calls, int Recorded, string? RecordedSha256)
{
    public void AssertBest(double? value, IEnumerable<double>? x)
    {
        Assert.Equal(Best?.Value, value);
        Assert.Equal(Best?.X, x);
    }
}

internal sealed record ExpectedBest(double Value, double[] X);
