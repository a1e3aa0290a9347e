using System.Formats.Tar;
using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using Islands.Runtime;

namespace Islands.Cli.Deployment;

/// <summary>Files to copy to hosts, by their paths there.</summary>
internal sealed class Shipment
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private readonly (string Name, string Source)[] _files;
    private readonly Lazy<byte[]> _archive;

    public Shipment(IEnumerable<(string Name, string Source)> files)
    {
        _files = [.. files.OrderBy(file => file.Name, StringComparer.Ordinal)];
        _archive = new Lazy<byte[]>(Pack);
    }

    /// <summary>A tar.gz, made when it is first needed.</summary>
    public byte[] Archive => _archive.Value;

    /// <summary>A build of the tool: the one in that folder, or else this one.</summary>
    public static Shipment OfTool(string? folder)
    {
        folder ??= AppContext.BaseDirectory;
        if (!File.Exists(Path.Combine(folder, "islands.dll")))
        {
            throw new InputException($"{folder} is not the folder of a build of Islands: it has no islands.dll.");
        }

        return new Shipment(Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories)
            .Select(path => (Path.GetRelativePath(folder, path).Replace('\\', '/'), path)));
    }

    /// <summary>Differs if any file does, so that a host is sent each build once.</summary>
    public string Fingerprint()
    {
        var hash = new XxHash3();
        foreach (var (name, source) in _files)
        {
            using var file = File.OpenRead(source);
            hash.Append(Encoding.UTF8.GetBytes(name));
            hash.Append(file);
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    private byte[] Pack()
    {
        using var archive = new MemoryStream();
        using (var tar = new TarWriter(new GZipStream(archive, CompressionLevel.Fastest)))
        {
            foreach (var (name, source) in _files)
            {
                using var file = File.OpenRead(source);
                tar.WriteEntry(new GnuTarEntry(TarEntryType.RegularFile, name)
                {
                    DataStream = file,
                    Mode = name == "islands" ? OwnerOnly | UnixFileMode.UserExecute : OwnerOnly,
                    ModificationTime = File.GetLastWriteTimeUtc(source),
                });
            }
        }

        return archive.ToArray();
    }
}
