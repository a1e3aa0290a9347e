using System.Globalization;
using Islands.Core.Options;

namespace Islands.Runtime.Jobs.Documents;

/// <summary>Carries values between a section of a file and the <see cref="OptionAttribute"/> properties of a record.</summary>
internal static class OptionBinding
{
    /// <summary>The defaults with the section's keys applied. A wrong value is reported, and leaves its default.</summary>
    public static T Bind<T>(this Section section, T defaults)
        where T : class
    {
        var options = defaults;
        foreach (var key in OptionKey.Of(defaults.GetType()))
        {
            if (section.Take(key.Name) is { } node && Read(key, node, section.Faults) is { } value)
            {
                options = key.With(options, value);
            }
        }

        return options;
    }

    /// <summary>The map with a key for every option that has a value, so that binding it gives the record again.</summary>
    public static MapNode WithOptions(this MapNode map, object options)
    {
        foreach (var key in OptionKey.Of(options.GetType()))
        {
            if (key.ValueIn(options) is { } value)
            {
                map = map.With(key.Name, Write(value, map.Origin));
            }
        }

        return map;
    }

    /// <summary>An option's value as a job would write it.</summary>
    public static DocumentNode Write(object value, Origin origin) => value switch
    {
        bool flag => new ScalarNode(origin, flag ? "true" : "false"),
        Enum member => new ScalarNode(origin, OptionKey.NameOf(member), IsQuoted: true),
        string text => new ScalarNode(origin, text, IsQuoted: true),
        TimeSpan time => new ScalarNode(origin, string.Create(CultureInfo.InvariantCulture, $"{time.TotalSeconds:R}s")),
        Schedule schedule when schedule.From == schedule.To => ScalarNode.Of(origin, schedule.From),
        Schedule schedule => new ListNode(origin, [ScalarNode.Of(origin, schedule.From), ScalarNode.Of(origin, schedule.To)]),
        double number => ScalarNode.Of(origin, number),
        _ => ScalarNode.Of(origin, Convert.ToInt64(value, CultureInfo.InvariantCulture)),
    };

    /// <summary>The limits of a number in words, such as "above 0 and at most 1". Empty if it has none.</summary>
    public static string RangeOf(OptionAttribute mark)
    {
        var limits = new (string Words, double Value)[] { ("above", mark.Above), ("at least", mark.Min), ("at most", mark.Max) }
            .Where(limit => double.IsFinite(limit.Value))
            .Select(limit => (limit.Words, Value: limit.Value.ToString("g10", CultureInfo.InvariantCulture)))
            .ToArray();
        return limits is [("at least", var min), (_, var max)]
            ? $"from {min} to {max}"
            : string.Join(" and ", limits.Select(limit => $"{limit.Words} {limit.Value}"));
    }

    private static object? Read(OptionKey key, DocumentNode node, Faults faults)
    {
        if (key.Choices is { } choices)
        {
            return node.Choice(key.Name, choices, faults) is not { } index ? null
                : key.Type.IsEnum ? Enum.GetValues(key.Type).GetValue(index)
                : choices[index];
        }

        if (key.Type == typeof(Schedule))
        {
            var ends = node.Numbers(key.Name, node is ListNode ? 2 : 1, "a number or [from, to]", faults);
            return ends is not null && ends.Zip(node.AsList()).All(end => IsInRange(end.First, end.Second))
                ? new Schedule(ends[0], ends[^1])
                : null;
        }

        return Type.GetTypeCode(key.Type) switch
        {
            TypeCode.Boolean => node.Flag(key.Name, faults),
            TypeCode.String => node.Text(key.Name, faults),
            TypeCode.Double => node.Number(key.Name, faults) is { } number && IsInRange(number, node) ? number : null,
            TypeCode.Int64 => Whole(),
            TypeCode.Int32 => Whole() is not { } whole ? null
                : whole == (int)whole ? (int)whole
                : Scalars.Refuse<int>(node, key.Name, $"at most {int.MaxValue} in size", faults),
            _ when key.Type == typeof(TimeSpan) => node.Duration(key.Name, faults),
            _ => throw new NotSupportedException($"The option '{key.Name}' has the type {key.Type}, which jobs cannot express."),
        };

        long? Whole() => node.Integer(key.Name, faults) is { } whole && IsInRange(whole, node) ? whole : null;

        bool IsInRange(double value, DocumentNode written) =>
            (value > key.Mark.Above && value >= key.Mark.Min && value <= key.Mark.Max)
            || Scalars.Refuse<bool>(written, key.Name, RangeOf(key.Mark), faults).HasValue;
    }
}
