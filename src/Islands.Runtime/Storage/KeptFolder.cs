using System.IO.Compression;
using System.Text;
using Islands.Core.Search;

namespace Islands.Runtime.Storage;

/// <summary>The folder of one evaluation, as a record holds it: a header, and then a ZIP archive.</summary>
/// <param name="Name">The evaluation's name, which is safe as a folder's.</param>
/// <param name="Score">How good its point is.</param>
/// <param name="X">The point.</param>
/// <param name="Archive">The files.</param>
internal sealed record KeptFolder(string Name, Score Score, double[] X, byte[] Archive)
{
    /// <summary>
    /// The best point that is reported is not always the best that was evaluated, since a run may end before it has counted
    /// every value. So a few are held, and one is chosen at the end.
    /// </summary>
    public const int Leaders = 8;

    /// <summary>A number that is not negative and orders scores, but for their last two bits.</summary>
    public long Rank
    {
        get
        {
            var bits = BitConverter.DoubleToInt64Bits(Score.IsFeasible ? Score.Value : Score.Violation);
            var ordered = (ulong)(bits < 0 ? ~bits : bits ^ long.MinValue);
            return (long)(ordered >> 2) | (Score.IsFeasible ? 0 : 1L << 62);
        }
    }

    public static KeptFolder Unpack(Record record)
    {
        using var reader = new BinaryReader(new MemoryStream(record.Body), Encoding.UTF8);
        var name = reader.ReadString();
        var score = new Score(reader.ReadDouble(), reader.ReadDouble());
        double[] x = [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => reader.ReadDouble())];
        return new KeptFolder(name, score, x, record.Body[(int)reader.BaseStream.Position..]);
    }

    public byte[] Pack()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes, Encoding.UTF8);
        writer.Write(Name);
        writer.Write(Score.Value);
        writer.Write(Score.Violation);
        writer.Write(X.Length);
        Array.ForEach(X, writer.Write);
        writer.Write(Archive);
        return bytes.ToArray();
    }

    /// <exception cref="IOException">A path in the archive leads out of the folder, or a file cannot be written.</exception>
    public void ExtractTo(string folder) => ZipFile.ExtractToDirectory(new MemoryStream(Archive), folder, overwriteFiles: true);
}
