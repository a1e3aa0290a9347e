using Xunit.v3;

namespace Islands.Tests;

/// <summary>
/// Marks a test, a class or an assembly that starts processes. <c>dotnet test --filter Starts!=processes</c> leaves it out.
/// </summary>
[AttributeUsage(AttributeTargets.Assembly | AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class StartsProcessesAttribute : Attribute, ITraitAttribute
{
    private const string Trait = "Starts";

    public static bool IsOn(IReadOnlyDictionary<string, IReadOnlyCollection<string>> traits) => traits.ContainsKey(Trait);

    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new(Trait, "processes")];
}
