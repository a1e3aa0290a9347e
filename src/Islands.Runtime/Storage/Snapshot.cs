using Islands.Core.Contracts;
using Islands.Core.Evolution;
using Islands.Core.Planning;
using Islands.Core.State;

namespace Islands.Runtime.Storage;

/// <summary>The planner's checkpoint and every island's, at one common epoch. It needs nothing else to go on from.</summary>
internal sealed record Snapshot(byte[] Planner, byte[][] Islands)
{
    private const int Format = 2;

    public long Length => Planner.Length + Islands.Sum(island => (long)island.Length);

    /// <exception cref="InvalidDataException">The bytes are not a snapshot.</exception>
    public static Snapshot Read(byte[] body)
    {
        using var reader = new BinaryReader(new MemoryStream(body));
        try
        {
            var format = reader.ReadInt32();
            if (format is < 1 or > Format)
            {
                throw new InputException(
                    $"The checkpoint has format {format}, and this release reads up to {Format}. "
                    + "Use a newer release of Islands.");
            }

            var parts = new List<byte[]>();
            while (reader.BaseStream.Position < body.Length)
            {
                var length = reader.ReadInt32();
                if (length < 0 || length > body.Length - reader.BaseStream.Position)
                {
                    throw new EndOfStreamException();
                }

                var part = reader.ReadBytes(length);
                parts.Add(format == 1 ? StateCodec.FromFormat1(part) : part);
            }

            return parts.Count > 1 ? new Snapshot(parts[0], [.. parts.Skip(1)]) : throw new EndOfStreamException();
        }
        catch (EndOfStreamException end)
        {
            throw new InvalidDataException("The checkpoint ends too soon.", end);
        }
    }

    public static Island RestoreIsland(RunSpec spec, int index, byte[] checkpoint)
    {
        var island = new Island(spec, index);
        StateCodec.Restore(checkpoint, island.Persist);
        return island;
    }

    public byte[] ToBytes()
    {
        var body = new byte[Length + (sizeof(int) * (Islands.Length + 2))];
        using var writer = new BinaryWriter(new MemoryStream(body));
        writer.Write(Format);
        foreach (var part in Islands.Prepend(Planner))
        {
            writer.Write(part.Length);
            writer.Write(part);
        }

        return body;
    }

    public Planner RestorePlanner(RunSpec spec)
    {
        var planner = new Planner(spec);
        StateCodec.Restore(Planner, planner.Persist);
        return planner;
    }

    public Island[] RestoreIslands(RunSpec spec) => Islands.Length == spec.IslandCount
        ? [.. Islands.Select((checkpoint, index) => RestoreIsland(spec, index, checkpoint))]
        : throw new InvalidDataException("The checkpoint belongs to another job.");
}
