using System.CommandLine;
using System.Text;
using System.Text.Json.Nodes;
using Islands.Cli.Terminal;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Problems;
using Islands.Runtime;
using Islands.Runtime.Jobs;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Cli.Commands;

/// <summary>Answers each line as it comes, so that it is itself a program of the <c>lines</c> protocol.</summary>
internal sealed class EvalCommand : Subcommand
{
    private static readonly Argument<string> JobFile = new("JOB") { Description = "The job file, in YAML or JSON." };
    private static readonly Option<string[]> Set =
        new("--set") { HelpName = "KEY=VALUE", Description = "Overrides a key. May be repeated." };

    public EvalCommand()
        : base("eval", "Print a job's objectives, constraints and equalities at the points on standard input, one to a line.")
    {
        Add(JobFile);
        Add(Set);
        Add(Json);
    }

    protected override Task<int> RunAsync(ParseResult arguments)
    {
        var job = JobReader.Read(arguments.GetRequiredValue(JobFile), arguments.GetValue(Set));
        if (job.Objective.FindObstacle() is { } obstacle)
        {
            throw new InputException(obstacle);
        }

        if (!Console.IsInputRedirected)
        {
            Console.Error.WriteLine(
                $"Type {Amounts.Counted(job.Spec.Problem.Variables.Count, "number")} on each line, and end with Ctrl-D.");
        }

        if (arguments.GetValue(Json))
        {
            var rows = Answers(job).Select(answer => new JsonArray([.. answer.Select(ToJson)]));
            Console.WriteLine(new JsonObject { ["values"] = new JsonArray([.. rows]) }.ToJsonString());
            return Task.FromResult(Done);
        }

        foreach (var answer in Answers(job))
        {
            Console.WriteLine(string.Join(' ', answer.Select(value => NumberLine.Format(value))));
        }

        return Task.FromResult(Done);
    }

    private static JsonNode ToJson(double value) => double.IsFinite(value) ? (JsonNode)value : NumberLine.Format(value);

    private static IEnumerable<double[]> Answers(Job job)
    {
        var scratch = Directory.CreateTempSubdirectory("islands-eval-");
        try
        {
            using var worker = job.Objective.StartWorker(new WorkerSite(0, scratch.FullName, Warn));
            using var input = new StreamReader(Console.OpenStandardInput());
            var problem = job.Spec.Problem;
            var (point, failure) = (new Block(1, problem.Variables.Count), new string?[1]);
            for (var number = 1; input.ReadLine() is { } line; number++)
            {
                if (TryReadPoint(line, number, problem.Variables, point.Values(0)))
                {
                    var answer = new double[problem.Outputs];
                    failure[0] = null;
                    worker.Evaluate(point, 0, answer, failure, CancellationToken.None);
                    if (failure[0] is { } reason)
                    {
                        Warn($"line {number}: {reason}");
                    }

                    if (problem.IsRuledOut(answer))
                    {
                        Warn($"line {number}: The point breaks a constraint on variables alone, so it was not simulated.");
                    }

                    yield return answer[..(problem.Objectives + problem.Constraints + problem.Equalities)];
                }
            }
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>False for a blank line.</summary>
    private static bool TryReadPoint(string line, int number, IReadOnlyList<Variable> variables, Span<double> point)
    {
        var bytes = Encoding.UTF8.GetBytes(WithPlaces(line, number, variables));
        var count = NumberLine.Read(bytes, point);
        return count == 0 || count == point.Length ? count > 0 : throw new InputException(
            $"standard input:{number}: Expected {point.Length} numbers separated by spaces, but found {Spelling.Quote(line)}."
            + (NumberLine.HasCommas(bytes) ? " " + Scalars.CommaAdvice : ""));
    }

    /// <summary>The line with each choice's word replaced by its place.</summary>
    private static string WithPlaces(string line, int number, IReadOnlyList<Variable> variables)
    {
        var words = line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        for (var j = 0; j < words.Length && words.Length == variables.Count; j++)
        {
            if (variables[j].Choices is not null)
            {
                var (place, fault) = variables[j].Read(words[j], isBounded: true);
                words[j] = fault is null ? NumberLine.Format(place) : throw new InputException(
                    $"standard input:{number}: '{variables[j].Name}' is {Spelling.Quote(words[j])}, which is {fault}.");
            }
        }

        return string.Join(' ', words);
    }

    private static void Warn(string message) => Console.Error.WriteLine($"warning: {PlainText.Of(message)}");
}
