using System.CommandLine;
using System.CommandLine.Invocation;
using Islands.Cli.Terminal;
using Islands.Core.Objectives;
using Islands.Runtime;

namespace Islands.Cli.Commands;

/// <summary>
/// A command of the tool. It throws for bad input and failures; this turns them into messages and exit statuses.
/// </summary>
internal abstract class Subcommand : Command
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    protected Subcommand(string name, string description)
        : base(name, description) => SetAction((arguments, _) => RunAsync(arguments));

    protected static Option<bool> Json { get; } = new("--json") { Description = "Print one JSON document and nothing else." };

    public static async Task<int> InvokeAsync(RootCommand root, string[] words)
    {
        var arguments =
            root.Parse(words.Length == 0 ? ["--help"] : words, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (arguments.Action is ParseErrorAction)
        {
            var command = WordsOf(arguments.CommandResult.Command);
            return Refuse(BadInput, [.. arguments.Errors.Select(error => error.Message)], $"See 'islands {command}--help'.");
        }

        try
        {
            var configuration =
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null };
            return await arguments.InvokeAsync(configuration);
        }
        catch (InputException input)
        {
            return Refuse(BadInput, input.Faults);
        }
        catch (Exception failure)
            when (failure is RunFailedException or ObjectiveException or IOException or UnauthorizedAccessException)
        {
            return Refuse(Failed, [failure.Message]);
        }
    }

    protected abstract Task<int> RunAsync(ParseResult arguments);

    /// <summary>The words that lead to a command, each followed by a space.</summary>
    private static string WordsOf(Symbol command) =>
        command.Parents.FirstOrDefault() is { } parent ? $"{WordsOf(parent)}{command.Name} " : "";

    private static int Refuse(int status, IReadOnlyList<string> faults, string? advice = null)
    {
        foreach (var fault in faults)
        {
            Console.Error.WriteLine($"error: {PlainText.Of(fault)}");
        }

        if (advice is not null)
        {
            Console.Error.WriteLine(advice);
        }

        return status;
    }
}
