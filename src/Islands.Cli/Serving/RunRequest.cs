using System.Text.Json;
using Islands.Core.Options;
using Islands.Runtime;

namespace Islands.Cli.Serving;

/// <summary>What the client's first frame asks for. docs/protocol.md describes the keys.</summary>
internal sealed record RunRequest
{
    private const int Version = 1;
    private const int MostWorkers = 4096;

    /// <summary>The job as JSON, or with <see cref="File"/> the keys that take the place of the file's.</summary>
    public string Job { get; private init; } = "{}";

    public string? File { get; private init; }

    /// <summary>Where the relative paths of <see cref="Job"/> start.</summary>
    public string Folder { get; private init; } = ".";

    public string? Out { get; private init; }

    public bool Evaluates { get; private init; }

    public bool Batches { get; private init; }

    public int? Workers { get; private init; }

    public string? Cluster { get; private init; }

    public string? Certs { get; private init; }

    public bool Report { get; private init; }

    /// <exception cref="InputException">It is no request of this version of the protocol.</exception>
    public static RunRequest Parse(byte[] body)
    {
        JsonProperty[] keys;
        try
        {
            keys = [.. JsonElement.Parse(body).EnumerateObject()];
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            throw new InputException($"A request must be a JSON object. {fault.Message}");
        }

        if (!keys.Any(key => key.Name == "protocol" && key.Value.GetRawText() == $"{Version}"))
        {
            throw new InputException(
                $"This engine speaks version {Version} of the protocol, and a request must say so in 'protocol'.");
        }

        var request = keys.Where(key => key.Value.ValueKind != JsonValueKind.Null).Aggregate(new RunRequest(), With);
        return request switch
        {
            { Workers: < 1 or > MostWorkers } => throw new InputException($"'workers' must be from 1 to {MostWorkers}."),
            { Evaluates: true, Cluster: not null } =>
                throw new InputException("A cluster's nodes do the evaluating, so 'cluster' does not go with 'evaluates'."),
            { Cluster: not null, Out: null } => throw new InputException("'cluster' needs an 'out' to fetch the run into."),
            _ => request,
        };
    }

    private static RunRequest With(RunRequest request, JsonProperty key)
    {
        var value = key.Value;
        try
        {
            return key.Name switch
            {
                "protocol" => request,
                "job" => request with { Job = value.GetRawText() },
                "file" => request with { File = value.GetString() },
                "folder" => request with { Folder = Path.GetFullPath(value.GetString()!) },
                "out" => request with { Out = Path.GetFullPath(value.GetString()!) },
                "evaluates" => request with { Evaluates = value.GetBoolean() },
                "batches" => request with { Batches = value.GetBoolean() },
                "workers" => request with { Workers = value.GetInt32() },
                "cluster" => request with { Cluster = value.GetString() },
                "certs" => request with { Certs = value.GetString() },
                "report" => request with { Report = value.GetBoolean() },
                _ => throw new InputException($"A request has no key {Spelling.Quote(key.Name)}."),
            };
        }
        catch (Exception fault) when (fault is InvalidOperationException or FormatException or ArgumentException)
        {
            throw new InputException($"'{key.Name}' cannot be {Spelling.Quote(value.GetRawText())}.");
        }
    }
}
