using System.CommandLine;
using System.Text.Json.Nodes;
using Islands.Core.Algorithms;
using Islands.Core.Options;
using Islands.Problems;
using Islands.Runtime.Jobs;
using Islands.Runtime.Jobs.Documents;
using Islands.Runtime.Schema;

namespace Islands.Cli.Commands;

internal sealed class ListCommand : Subcommand
{
    private const int Width = 120;
    private const int DescriptionColumn = 24;

    public ListCommand()
        : base("list", "List the algorithms and the built-in problems, with their options.") => Add(Json);

    protected override Task<int> RunAsync(ParseResult arguments)
    {
        var algorithms = AlgorithmCatalog.All.Select(a => Listed.Of(a.Name, a.Summary, new IslandListing(), a.Defaults))
            .ToArray();
        var problems = BuiltinCatalog.All.Select(p => Listed.Of(p.Name, p.Summary, p.Defaults)).ToArray();
        if (arguments.GetValue(Json))
        {
            Console.WriteLine(new JsonObject { ["algorithms"] = ToJson(algorithms), ["problems"] = ToJson(problems) });
        }
        else
        {
            Print("Algorithms, for 'islands'", algorithms);
            Console.WriteLine();
            Print("Problems, for 'builtin'", problems);
        }

        return Task.FromResult(Done);
    }

    private static JsonArray ToJson(Listed[] entries) =>
    [
        .. entries.Select(entry => new JsonObject
        {
            ["name"] = entry.Name,
            ["summary"] = entry.Summary,
            ["options"] = new JsonArray([.. entry.Options.Select(option => option.ToJson())]),
        }),
    ];

    /// <summary>
    /// Options that all entries share stand once at the top, and neighbours with the same options are listed together.
    /// </summary>
    private static void Print(string title, Listed[] entries)
    {
        var shared = entries[0].Options.Where(option => entries.All(entry => entry.Options.Any(option.ReadsLike))).ToArray();
        Console.WriteLine($"{title}. Each takes:");
        Array.ForEach(shared, option => PrintRow("    " + option.Key.Name, option.Text));
        var own = entries.Select(entry => entry.Options.Where(option => !shared.Any(option.ReadsLike)))
            .Select(options => options.Select(option => (option.Key.Name, option.Text)).ToList())
            .ToArray();
        for (var i = 0; i < entries.Length; i++)
        {
            if (i == 0 || !own[i].SequenceEqual(own[i - 1]))
            {
                Console.Write('\n');
            }

            PrintRow("  " + entries[i].Name, entries[i].Summary);
            if (i == entries.Length - 1 || !own[i].SequenceEqual(own[i + 1]))
            {
                own[i].ForEach(option => PrintRow("    " + option.Name, option.Text));
            }
        }
    }

    private static void PrintRow(string name, string text)
    {
        var line = name.PadRight(DescriptionColumn);
        foreach (var word in text.Split(' '))
        {
            if (line.Length + word.Length >= Width)
            {
                Console.WriteLine(line);
                line = new string(' ', DescriptionColumn);
            }

            line += " " + word;
        }

        Console.WriteLine(line);
    }

    private sealed record Listed(string Name, string Summary, Setting[] Options)
    {
        public static Listed Of(string name, string summary, params object[] records)
        {
            var options =
                from defaults in records
                from key in OptionKey.Of(defaults.GetType())
                select new Setting(key, OptionSchema.DefaultOf(key, defaults));
            return new(name, summary, [.. options]);
        }
    }

    private sealed record Setting(OptionKey Key, string? Default)
    {
        public string Text
        {
            get
            {
                var values = Key.Choices is { } choices ? string.Join(", ", choices) : OptionBinding.RangeOf(Key.Mark);
                var notes = (Default is null ? values : $"{values}; default {Default.Trim('"')}").TrimStart(';', ' ');
                return notes.Length == 0 ? Key.Mark.Description : $"{Key.Mark.Description} ({notes})";
            }
        }

        public bool ReadsLike(Setting other) => (Key.Name, Text) == (other.Key.Name, other.Text);

        public JsonObject ToJson() => new()
        {
            ["name"] = Key.Name,
            ["description"] = Key.Mark.Description,
            ["default"] = Default is null ? null : JsonNode.Parse(Default),
            ["choices"] = Key.Choices is { } choices ? new JsonArray([.. choices.Select(choice => (JsonNode)choice)]) : null,
        };
    }
}
