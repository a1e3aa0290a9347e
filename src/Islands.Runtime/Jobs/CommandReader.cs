using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Problems.Programs;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Jobs;

/// <summary>Reads <c>command</c> and the keys that go with it.</summary>
internal sealed class CommandReader : ObjectiveReader
{
    public override IReadOnlyList<string> Keys => ["command"];

    public override IEnumerable<string> Companions => [.. OptionKey.NamesOf(typeof(ProgramOptions)), "files"];

    public override ProblemDefinition? Read(Section problem, string key, JobFolder folder)
    {
        var (command, faults) = (problem.Take(key)!, problem.Faults);
        var (words, options, variables) = (Words(command, faults), problem.Bind(new ProgramOptions()), ReadVariables(problem));
        var listing = problem.Take("files");
        string[] listed = [.. (listing?.AsList() ?? []).SelectMany(item => folder.AttachListed(item, faults)).Distinct()];
        if (words is null || variables is null)
        {
            return null;
        }

        CheckPlaceholders(command, words, variables, options, faults);
        string[] files = [.. listed.Union(words.Select(folder.AttachNamed).OfType<string>())];
        var definition = options.ProblemOf("program", variables);
        var resolved = listing is null
            ? problem.Map
            : problem.Map.With(
                "files",
                new ListNode(listing.Origin, [.. listed.Select(file => new ScalarNode(listing.Origin, file, IsQuoted: true))]));
        return new(definition, new ProgramObjective(words, folder.Root, files, variables, options), resolved);
    }

    private static string[]? Words(DocumentNode command, Faults faults)
    {
        if (command.AsList().FirstOrDefault(word => word is not ScalarNode) is { } split)
        {
            faults.Add(split, $"A word of 'command' must be text. {Document.QuoteAdvice}");
            return null;
        }

        var words = command is ScalarNode line
            ? CommandWords.Split(line.Text)
            : [.. command.AsList().Select(word => ((ScalarNode)word).Text)];
        var fault = words switch
        {
            null => "'command' has a quote that is not closed.",
            [] or ["", ..] => "'command' must begin with a program.",
            _ when words.Any(word => word.Contains('\0', StringComparison.Ordinal)) => "'command' holds a null character.",
            _ => null,
        };
        if (fault is not null)
        {
            faults.Add(command, fault);
        }

        return fault is null ? words : null;
    }

    /// <summary>
    /// Other braces, such as those of an awk program, are left alone; a word that is a name in braces is surely meant as one.
    /// </summary>
    private static void CheckPlaceholders(
        DocumentNode command, string[] words, IReadOnlyList<Variable> variables, ProgramOptions options, Faults faults)
    {
        string[] names = [.. variables.Select(variable => variable.Name)];
        foreach (var word in words.Where(word => !word.Any(char.IsWhiteSpace)))
        {
            if (word[(word.LastIndexOf('=') + 1)..] is not ['{', .. var name, '}'])
            {
                continue;
            }

            if (options.Protocol == Protocol.Lines && names.Contains(name))
            {
                faults.Add(command, $"{Spelling.Quote(word)} is filled in only with 'protocol: arguments'.");
            }
            else if (options.Protocol == Protocol.Arguments && !names.Contains(name) && name.Length > 2
                && Spelling.Close(name, names) is { } meant)
            {
                faults.Add(command, $"{Spelling.Quote(word)} names no variable. Did you mean {Spelling.Quote(meant)}?");
            }
        }
    }
}
