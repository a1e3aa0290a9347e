using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;

namespace Islands.Core.Options;

/// <summary>A job key, as the <see cref="OptionAttribute"/> on a record's property describes it.</summary>
internal sealed class OptionKey
{
    private static readonly ConcurrentDictionary<Type, OptionKey[]> KeysByRecord = new();

    private readonly PropertyInfo _property;

    private OptionKey(PropertyInfo property, OptionAttribute mark)
    {
        (_property, Mark) = (property, mark);
        Name = JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name);
        Type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
        Choices = Type.IsEnum ? ChoicesOf(Type) : mark.Choices;
    }

    public string Name { get; }

    public OptionAttribute Mark { get; }

    /// <summary>The type of the value, without its nullability.</summary>
    public Type Type { get; }

    public IReadOnlyList<string>? Choices { get; }

    /// <summary>The keys of an options record in the order of their declaration, its own before those that it inherits.</summary>
    public static IReadOnlyList<OptionKey> Of(Type record) => KeysByRecord.GetOrAdd(record, Discover);

    public static IEnumerable<string> NamesOf(Type options) => Of(options).Select(key => key.Name);

    /// <summary>An enum's members as jobs write them, in the order of <see cref="Enum.GetValues(Type)"/>.</summary>
    public static string[] ChoicesOf(Type kind) =>
        Array.ConvertAll(Enum.GetNames(kind), JsonNamingPolicy.KebabCaseLower.ConvertName);

    public static string NameOf(Enum member) => JsonNamingPolicy.KebabCaseLower.ConvertName(member.ToString());

    public object? ValueIn(object options) => _property.GetValue(options);

    /// <summary>A copy of the record with this key changed, as a <c>with</c> expression would make it.</summary>
    public T With<T>(T options, object value)
        where T : class
    {
        var copy = (T)options.GetType().GetMethod("<Clone>$")!.Invoke(options, null)!;
        _property.SetValue(copy, value);
        return copy;
    }

    private static OptionKey[] Discover(Type record)
    {
        var keys = new List<OptionKey>();
        foreach (var property in record.GetProperties())
        {
            if (property.GetCustomAttribute<OptionAttribute>() is { } mark)
            {
                keys.Add(new OptionKey(property, mark));
            }
        }

        return [.. keys.OrderByDescending(key => Depth(key._property.DeclaringType)).ThenBy(key => key._property.MetadataToken)];

        static int Depth(Type? type) => type is null ? 0 : 1 + Depth(type.BaseType);
    }
}
