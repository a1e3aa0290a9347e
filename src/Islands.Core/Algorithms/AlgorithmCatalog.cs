using System.Reflection;

namespace Islands.Core.Algorithms;

/// <summary>Registers an options record under the name that jobs use for its algorithm.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class AlgorithmAttribute(string name, string summary) : Attribute
{
    public string Name => name;

    public string Summary => summary;
}

internal sealed record AlgorithmEntry(string Name, string Summary, IslandOptions Defaults);

/// <summary>Every built-in algorithm, in the order of the names.</summary>
internal static class AlgorithmCatalog
{
    public static IReadOnlyList<AlgorithmEntry> All { get; } =
    [
        .. from type in typeof(AlgorithmCatalog).Assembly.GetTypes()
           where type.IsSubclassOf(typeof(IslandOptions))
           let mark = type.GetCustomAttribute<AlgorithmAttribute>()
           where mark is not null
           orderby mark.Name
           select new AlgorithmEntry(mark.Name, mark.Summary, (IslandOptions)Activator.CreateInstance(type)!),
    ];

    public static string NameOf(Type options) => options.GetCustomAttribute<AlgorithmAttribute>()?.Name ?? options.Name;
}
