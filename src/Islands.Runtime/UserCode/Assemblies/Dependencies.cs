using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using Islands.Core.Objectives;

namespace Islands.Runtime.UserCode.Assemblies;

/// <summary>
/// Finds the files beside an assembly that it needs, by reading its references. Every system's variant is taken.
/// </summary>
internal static class Dependencies
{
    /// <summary>Paths from the assembly's folder: itself, its managed and native libraries, theirs, and their symbols.</summary>
    /// <exception cref="ObjectiveException">It is no assembly, or a library that it refers to is nowhere.</exception>
    public static IReadOnlyCollection<string> Of(string assembly)
    {
        var (home, main) = (Path.GetDirectoryName(assembly)!, Path.GetFileName(assembly));
        var variants = Path.Combine(home, "runtimes");
        var beside = Directory.EnumerateFiles(home)
            .Concat(Directory.Exists(variants) ? Directory.EnumerateFiles(variants, "*", SearchOption.AllDirectories) : [])
            .Select(file => Path.GetRelativePath(home, file).Replace(Path.DirectorySeparatorChar, '/'))
            .ToLookup(file => Path.GetFileName(file), StringComparer.OrdinalIgnoreCase);
        var needed = new SortedSet<string>(StringComparer.Ordinal) { main };
        var unread = new Queue<string>(needed);
        while (unread.TryDequeue(out var file))
        {
            var references = ReferencesOf(Path.Combine(home, file));
            if (references is null && file == main)
            {
                throw new ObjectiveException($"'{main}' is not a .NET assembly. Name the .dll that the build made.");
            }

            var (managed, native) = references ?? ([], []);
            needed.UnionWith(
                native.SelectMany(NativeNames).Append(Path.ChangeExtension(file, ".pdb")).SelectMany(name => beside[name]));
            foreach (var name in managed.Where(name => !IsShared(name)))
            {
                foreach (var library in beside[name + ".dll"].Where(needed.Add))
                {
                    unread.Enqueue(library);
                }

                // A library's own references may be optional, so only the user's are insisted on.
                if (file == main && !beside.Contains(name + ".dll") && !IsInHost(name))
                {
                    throw new ObjectiveException(
                        $"'{main}' needs '{name}.dll', which is not beside it. Use the output of 'dotnet publish', "
                        + "or build with <EnableDynamicLoading>true</EnableDynamicLoading>.");
                }
            }
        }

        return needed;
    }

    /// <summary>
    /// Whether the host's copy is the one to use: .NET's own libraries, and the one that defines the interface.
    /// </summary>
    public static bool IsShared(string name) =>
        name == typeof(IObjective).Assembly.GetName().Name
            || File.Exists(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), name + ".dll"));

    /// <summary>The files that an import of this name may mean, on any system.</summary>
    public static string[] NativeNames(string name) =>
        [name, $"{name}.so", $"lib{name}.so", $"{name}.dylib", $"lib{name}.dylib", $"{name}.dll"];

    private static bool IsInHost(string name)
    {
        try
        {
            return AssemblyLoadContext.Default.LoadFromAssemblyName(new AssemblyName { Name = name }) is not null;
        }
        catch (IOException)
        {
            return false;
        }
    }

    private static (string[] Managed, string[] Native)? ReferencesOf(string file)
    {
        try
        {
            using var image = new PEReader(File.OpenRead(file));
            if (!image.HasMetadata)
            {
                return null;
            }

            var metadata = image.GetMetadataReader();
            var modules =
                Enumerable.Range(1, metadata.GetTableRowCount(TableIndex.ModuleRef)).Select(MetadataTokens.ModuleReferenceHandle);
            return (
                [.. metadata.AssemblyReferences.Select(handle => metadata.GetString(metadata.GetAssemblyReference(handle).Name))],
                [.. modules.Select(handle => metadata.GetString(metadata.GetModuleReference(handle).Name))]);
        }
        catch (BadImageFormatException)
        {
            return null;
        }
    }
}
