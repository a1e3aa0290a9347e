using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Problems.Outputs;
using Islands.Problems.Programs;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Jobs;

/// <summary>Reads <c>command</c> and the keys that go with it.</summary>
internal sealed class CommandReader : ObjectiveReader
{
    public override IReadOnlyList<string> Keys => ["command"];

    public override IEnumerable<string> Companions =>
    [
        .. OptionKey.NamesOf(typeof(ProgramOptions)), "files", SimulatorKeys.Templates, SimulatorKeys.KeepKey, OutputReader.Key,
        .. FormulaKeys,
    ];

    private static string[] FormulaKeys => [FormulaReader.Minimize, FormulaReader.Maximize, FormulaReader.Conditions];

    public override ProblemDefinition? Read(Section problem, string key, JobFolder folder)
    {
        var (command, faults) = (problem.Take(key)!, problem.Faults);
        var (words, options, variables) = (Words(command, faults), ReadOptions(problem), ReadVariables(problem));
        var listing = problem.Take("files");
        string[] listed = [.. (listing?.AsList() ?? []).SelectMany(item => folder.AttachListed(item, faults)).Distinct()];
        var outputs = problem.Take(OutputReader.Key);
        CheckKeysAgainstOutputs(problem, hasOutputs: outputs is not null);
        if (words is null || variables is null)
        {
            return null;
        }

        CheckPlaceholders(command, words, variables, options, faults);
        CheckChoices(problem, variables, options);
        var templates = SimulatorKeys.ReadTemplates(problem.Take(SimulatorKeys.Templates), variables, folder, faults);
        var sources = outputs is MapNode map ? OutputReader.SourcesOf(map, faults) : [];
        var formulas = outputs is null ? null : ReadFormulas(problem, outputs, variables);
        if (outputs is not null && formulas is null)
        {
            return null;
        }

        // What an earlier run by hand left in the job's folder is no input, though the command names it.
        var written = templates.Select(template => template.Target).Concat(sources.Select(source => source.File)).ToHashSet();
        string[] files = [.. listed.Union(words.Select(word => folder.AttachNamed(word, written.Contains)).OfType<string>())];
        var objective = new ProgramObjective(words, folder.Root, files, variables, options)
        {
            Formulas = formulas,
            Sources = sources,
            TemplateFiles = templates,
        };
        var resolved = listing is null
            ? problem.Map
            : problem.Map.With(
                "files",
                new ListNode(listing.Origin, [.. listed.Select(file => new ScalarNode(listing.Origin, file, IsQuoted: true))]));
        return new(formulas?.Problem ?? options.ProblemOf("program", variables), objective, resolved);
    }

    private static ProgramOptions ReadOptions(Section problem)
    {
        var needsFiles = problem.Take(SimulatorKeys.Templates) is not null || problem.Take(OutputReader.Key) is MapNode;
        var options = problem.Bind(new ProgramOptions { Protocol = needsFiles ? Protocol.Files : Protocol.Lines });
        if (needsFiles && options.Protocol != Protocol.Files)
        {
            problem.Faults.Add(
                problem.OriginOf("protocol"),
                "With 'templates', or 'outputs' as a map, the protocol is files. For another, list the outputs as [a, b].");
            options = options with { Protocol = Protocol.Files };
        }

        var byDefault = options.Protocol == Protocol.Files ? Keep.Best : Keep.None;
        var keep = problem.Take(SimulatorKeys.KeepKey) is { } node ? SimulatorKeys.ReadKeep(node, problem.Faults) : byDefault;
        if (keep != Keep.None && options.Protocol != Protocol.Files)
        {
            problem.Faults.Add(
                problem.OriginOf(SimulatorKeys.KeepKey), "'keep' needs 'protocol: files', which gives each point a folder.");
        }

        return options with { Keep = keep };
    }

    /// <summary>Either counts say what a program's numbers mean, or formulas over their names do.</summary>
    private static void CheckKeysAgainstOutputs(Section problem, bool hasOutputs)
    {
        string[] formulaKeys = [.. FormulaKeys.Where(key => problem.Take(key) is not null)];
        var refused = hasOutputs
            ? OptionKey.NamesOf(typeof(OutputOptions)).Where(key => problem.Take(key) is not null)
            : formulaKeys.Take(1);
        foreach (var key in refused)
        {
            problem.Faults.Add(problem.OriginOf(key), hasOutputs
                ? $"'{key}' does not go with 'outputs'. Use 'minimize', 'maximize' and 'subject_to'."
                : $"This problem has both 'command' and '{key}', so it needs 'outputs' to name the program's numbers.");
        }
    }

    private static OutputFormulas? ReadFormulas(Section problem, DocumentNode outputs, IReadOnlyList<Variable> variables)
    {
        var names = OutputReader.NamesOf(outputs, variables, problem.Faults);
        if (problem.Take(FormulaReader.Minimize) is null && problem.Take(FormulaReader.Maximize) is null)
        {
            problem.RefuseMissing(
                "With 'outputs', the problem needs a 'minimize' or a 'maximize'.",
                FormulaReader.Minimize,
                FormulaReader.Maximize);
            return null;
        }

        // The tolerance decides whether an equality on variables alone rules a point out.
        return names.Length > 0 && FormulaReader.ReadFormulas(problem, variables, names) is var (read, formulas)
            ? new OutputFormulas(ToleranceReader.Read(problem, read), formulas)
            : null;
    }

    private static void CheckChoices(Section problem, IReadOnlyList<Variable> variables, ProgramOptions options)
    {
        var words = variables.SelectMany(variable => variable.Choices ?? []);
        if (options.Protocol == Protocol.Lines && words.FirstOrDefault(word => word.Any(char.IsWhiteSpace)) is { } split)
        {
            problem.Faults.Add(
                problem.OriginOf("variables"),
                $"The choice {Spelling.Quote(split)} would be two words on the program's line. "
                + "Write it without spaces, or set 'protocol: arguments'.");
        }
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
            else if (options.Protocol != Protocol.Lines && !names.Contains(name) && name.Length > 2
                && Spelling.Close(name, names) is { } meant)
            {
                faults.Add(command, $"{Spelling.Quote(word)} names no variable. Did you mean {Spelling.Quote(meant)}?");
            }
        }
    }
}
