using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace Islands.Runtime.UserCode.Assemblies;

/// <summary>
/// One job's assemblies, loaded from memory: no file is locked, two jobs may bring different versions of a library, and all of
/// it is collected once the job is gone.
/// </summary>
internal sealed class ObjectiveLoadContext(IReadOnlyDictionary<string, byte[]> files)
    : AssemblyLoadContext("objective", isCollectible: true)
{
    private static readonly string Family = OperatingSystem.IsWindows() ? "win" : OperatingSystem.IsMacOS() ? "osx" : "linux";

    /// <summary>The folders under runtimes/ that suit this machine, the most specific first.</summary>
    private static readonly string[] Platforms =
    [
        RuntimeInformation.RuntimeIdentifier,
        $"{Family}-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}",
        Family,
        OperatingSystem.IsWindows() ? "win" : "unix",
    ];

    private readonly Dictionary<string, nint> _native = [];

    public Assembly? LoadFile(string name)
    {
        if (Find(name) is not { } path)
        {
            return null;
        }

        using var image = new MemoryStream(files[path]);
        using var symbols = files.TryGetValue(Path.ChangeExtension(path, ".pdb"), out var bytes) ? new MemoryStream(bytes) : null;
        return LoadFromStream(image, symbols);
    }

    protected override Assembly? Load(AssemblyName assemblyName) => assemblyName.Name switch
    {
        // Whatever release the objective was built against, the interface must be the one that this process knows.
        var name when name == typeof(IObjective).Assembly.GetName().Name => typeof(IObjective).Assembly,
        var name => name is null || Dependencies.IsShared(name) ? null : LoadFile(name + ".dll"),
    };

    protected override nint LoadUnmanagedDll(string unmanagedDllName)
    {
        lock (_native)
        {
            if (!_native.TryGetValue(unmanagedDllName, out var handle))
            {
                _native[unmanagedDllName] = handle = Dependencies.NativeNames(unmanagedDllName).Select(Find).OfType<string>()
                    .Select(LoadNative).FirstOrDefault(loaded => loaded != 0);
            }

            return handle;
        }
    }

    private string? Find(string name)
    {
        var found = files.Keys.Where(path => Path.GetFileName(path).Equals(name, StringComparison.OrdinalIgnoreCase))
            .Order(StringComparer.Ordinal).ToArray();
        return Platforms
            .SelectMany(platform => found.Where(path => path.StartsWith($"./runtimes/{platform}/", StringComparison.Ordinal)))
            .Concat(found.Where(path => !path.StartsWith("./runtimes/", StringComparison.Ordinal)))
            .FirstOrDefault();
    }

    /// <summary>The system loads native code only from a file, so it gets a copy of its own.</summary>
    private nint LoadNative(string path)
    {
        var folder = Directory.CreateTempSubdirectory("islands-native-").FullName;
        var copy = Path.Combine(folder, Path.GetFileName(path));
        File.WriteAllBytes(copy, files[path]);
        NativeLibrary.TryLoad(copy, out var handle);
        ScratchFolder.Remove(folder);
        return handle;
    }
}
