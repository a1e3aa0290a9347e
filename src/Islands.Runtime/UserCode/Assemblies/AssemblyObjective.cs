using System.Reflection;
using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Runtime.UserCode.Adapters;

namespace Islands.Runtime.UserCode.Assemblies;

/// <summary>
/// A .NET class as the objective. Its assembly is loaded when first needed, and stays for as long as this does.
/// </summary>
/// <param name="files">The assembly and its libraries, by path.</param>
/// <param name="assembly">The assembly's file name.</param>
/// <param name="type">The class, with or without its namespace; null for the only one.</param>
/// <param name="folder">The job's folder on this machine.</param>
internal sealed class AssemblyObjective(IReadOnlyDictionary<string, byte[]> files, string assembly, string? type, string folder)
    : Objective
{
    private readonly Lock _gate = new();

    // A collectible context that nobody holds starts to unload, and can then load no further library.
    private ObjectiveLoadContext? _context;
    private ConstructorInfo? _constructor;

    public override string? FindObstacle()
    {
        try
        {
            Load();
            return null;
        }
        catch (ObjectiveException obstacle)
        {
            return obstacle.Message;
        }
    }

    public override IWorker StartWorker(WorkerSite site)
    {
        var constructor = Load();
        object[] arguments = constructor.GetParameters() is [] ? [] : [folder];
        return new PointObjective(() => (IObjective)constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, arguments, null))
            .StartWorker(site);
    }

    private ConstructorInfo Load()
    {
        lock (_gate)
        {
            try
            {
                if (_constructor is null)
                {
                    _context = new ObjectiveLoadContext(files);
                    var chosen =
                        Choose(_context.LoadFile(assembly) ?? throw new FileNotFoundException("It did not come with the job."));
                    _constructor = chosen.GetConstructor([typeof(string)]) ?? chosen.GetConstructor([])
                        ?? throw new ObjectiveException(
                            $"{chosen.FullName} needs a public constructor that takes nothing, or one string: the job's folder.");
                }

                return _constructor;
            }
            catch (Exception fault)
                when (fault is IOException or BadImageFormatException or TypeLoadException or ReflectionTypeLoadException)
            {
                throw new ObjectiveException(
                    $"'{assembly}' cannot be loaded on .NET {Environment.Version.Major}: {fault.Message.Trim()}", fault);
            }
        }
    }

    private Type Choose(Assembly loaded)
    {
        var able = Array.FindAll(loaded.GetExportedTypes(), IsObjective);
        string[] names = [.. able.Select(NameOf)];
        Type[] named = names.Contains(type)
            ? [able[Array.IndexOf(names, type)]]
            : [.. able.Where(t => type is null || type == t.Name || type == t.FullName)];
        return named switch
        {
            [var only] => only,
            [] when able.Length == 0 =>
                throw new ObjectiveException($"'{assembly}' has no public class that implements {typeof(IObjective)}."),
            [] => throw new ObjectiveException(
                $"'{assembly}' has no public class {Spelling.Quote(type!)} that implements {typeof(IObjective)}. "
                + Spelling.Suggest(type!, names)),
            _ => throw new ObjectiveException(
                $"'type' must say which class is the objective: {string.Join(", ", named.Select(NameOf))}."),
        };

        static bool IsObjective(Type type) =>
            type is { IsAbstract: false, ContainsGenericParameters: false } && type.IsAssignableTo(typeof(IObjective));

        static string NameOf(Type type) => type.FullName!.Replace('+', '.');
    }
}
