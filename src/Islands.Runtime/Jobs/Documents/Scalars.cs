using System.Globalization;
using System.Text.RegularExpressions;
using Islands.Core.Options;

namespace Islands.Runtime.Jobs.Documents;

/// <summary>
/// Reads single values. Each reader gives null, after reporting a fault under the key's name, if the value is wrong.
/// </summary>
internal static partial class Scalars
{
    public const string CommaAdvice =
        "A number takes no comma: write a decimal comma as a point (0.5), and thousands as 1000 or 1_000.";

    private const NumberStyles Styles = NumberStyles.Float;

    public static double? Number(this DocumentNode node, string key, Faults faults)
    {
        if (Digits(node) is { } digits && double.TryParse(digits, Styles, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number))
        {
            return number;
        }

        return Refuse<double>(node, key, "a finite number", faults, NumberAdvice(node));
    }

    public static long? Integer(this DocumentNode node, string key, Faults faults)
    {
        var digits = Digits(node);
        if (digits is not null && DottedThousands().IsMatch(digits))
        {
            var (small, large) =
                (digits[..digits.IndexOf('.', StringComparison.Ordinal)], digits.Replace(".", "", StringComparison.Ordinal));
            return Refuse<long>(
                node, key, "a whole number", faults, $"That could mean {small} or {large}; write the one that you mean.");
        }

        if (!decimal.TryParse(digits, Styles, CultureInfo.InvariantCulture, out var number) || !decimal.IsInteger(number))
        {
            return Refuse<long>(node, key, "a whole number", faults, NumberAdvice(node));
        }

        return number is >= long.MinValue and <= long.MaxValue
            ? (long)number
            : Refuse<long>(node, key, "a whole number of 64 bits", faults);
    }

    public static bool? Flag(
        this DocumentNode node, string key, Faults faults) => (node as ScalarNode)?.Text.ToLowerInvariant() switch
        {
            "true" or "yes" or "on" => true,
            "false" or "no" or "off" => false,
            _ => Refuse<bool>(node, key, "true or false", faults),
        };

    /// <summary>A time such as 90s, 1h30m or 2 days. A bare number is in seconds.</summary>
    public static TimeSpan? Duration(this DocumentNode node, string key, Faults faults)
    {
        var text = Digits(node)?.ToLowerInvariant() ?? "";
        var match = Periods().Match(double.TryParse(text, Styles, CultureInfo.InvariantCulture, out _) ? text + "s" : text);
        var seconds = match.Groups["amount"].Captures.Zip(match.Groups["unit"].Captures)
            .Sum(period => double.Parse(period.First.Value, CultureInfo.InvariantCulture) * SecondsIn(period.Second.Value));
        if (!match.Success || double.IsNaN(seconds))
        {
            return Refuse<TimeSpan>(node, key, "a time such as 500ms, 90s, 1h30m or 2d", faults, NumberAdvice(node));
        }

        return seconds is < 0.001 or > Limits.DurationDays * 86400.0
            ? Refuse<TimeSpan>(node, key, $"from 1ms to {Limits.DurationDays}d", faults)
            : TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond));
    }

    public static string? Text(this DocumentNode node, string key, Faults faults)
    {
        if (node is ScalarNode { Text: var text } && !string.IsNullOrWhiteSpace(text))
        {
            return text;
        }

        Refuse<bool>(node, key, "text", faults, node is ScalarNode ? null : Document.QuoteAdvice);
        return null;
    }

    /// <summary>A name of the user's choosing, which must fit on one line of a table.</summary>
    public static string? Name(this DocumentNode node, string key, Faults faults)
    {
        var name = node.Text(key, faults);
        if (name is not null && (name.Length > Limits.NameLength || name.Any(char.IsControl)))
        {
            Refuse<bool>(node, key, $"at most {Limits.NameLength} characters, with no control characters", faults);
            return null;
        }

        return name;
    }

    /// <summary>The index of the choice that the value names.</summary>
    public static int? Choice(this DocumentNode node, string key, IReadOnlyList<string> choices, Faults faults)
    {
        if (node is not ScalarNode { Text: var text })
        {
            return Refuse<int>(node, key, $"one of {string.Join(", ", choices)}", faults);
        }

        var index = choices.ToList().FindIndex(choice => Spelling.Matches(text.Trim(), choice));
        if (index >= 0)
        {
            return index;
        }

        faults.Add(node, $"Unknown {key} {Spelling.Quote(text)}. {Spelling.Suggest(text, choices)}");
        return null;
    }

    /// <summary>A list of exactly that many numbers.</summary>
    public static double[]? Numbers(this DocumentNode node, string key, int count, string expected, Faults faults)
    {
        var items = node.AsList();
        if (items.Count != count)
        {
            var mayHaveCommas = items.Count > count && items.All(item => item is ScalarNode { IsInBrackets: true });
            Refuse<bool>(node, key, expected, faults, mayHaveCommas ? CommaAdvice : NumberAdvice(node));
            return null;
        }

        var numbers = items.Select(item => item.Number(key, faults)).OfType<double>().ToArray();
        return numbers.Length == count ? numbers : null;
    }

    public static T? Refuse<T>(DocumentNode node, string key, string expected, Faults faults, string? advice = null)
        where T : struct
    {
        faults.Add(
            node, $"{Spelling.Quote(key)} must be {expected}, not {node.Describe()}.{(advice is null ? "" : " ")}{advice}");
        return null;
    }

    private static string? Digits(DocumentNode node) =>
        node is ScalarNode { Text: { Length: < 400 } text } ? GroupMark().Replace(text.Trim(), "").Replace('\u2212', '-') : null;

    private static string? NumberAdvice(DocumentNode node) =>
        node is ScalarNode scalar && DigitsAroundComma().IsMatch(scalar.Text) ? CommaAdvice : null;

    private static double SecondsIn(string unit) => unit switch
    {
        "ms" => 0.001,
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "m" or "min" or "mins" or "minute" or "minutes" => 60,
        "h" or "hr" or "hrs" or "hour" or "hours" => 3600,
        "d" or "day" or "days" => 86400,
        _ => double.NaN,
    };

    [GeneratedRegex("(?<=[0-9])_(?=[0-9])")]
    private static partial Regex GroupMark();

    [GeneratedRegex("[0-9],[0-9]")]
    private static partial Regex DigitsAroundComma();

    [GeneratedRegex(@"\A[1-9][0-9]{0,2}\.000\z")]
    private static partial Regex DottedThousands();

    [GeneratedRegex(@"\A(?>(?<amount>(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[-+]?[0-9]+)?) *(?<unit>[a-z]+) *)+\z")]
    private static partial Regex Periods();
}
