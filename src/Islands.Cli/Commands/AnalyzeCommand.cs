using System.CommandLine;
using System.Globalization;
using Islands.Analysis.Stability;
using Islands.Cli.Terminal;
using Islands.Core.Algorithms.Differential;
using Islands.Core.Algorithms.Swarms;
using Islands.Core.Options;
using Islands.Runtime;
using Islands.Runtime.Summaries;

namespace Islands.Cli.Commands;

internal sealed class AnalyzeCommand : Subcommand
{
    private const int MostPoints = 1_000_000;
    private const double MostPull = 100;
    private const double LeastReliableCr = 0.2;

    private static readonly Argument<string> Method =
        new Argument<string>("METHOD") { Description = "pso, lnr or de." }.AcceptOnlyFromAmong("pso", "lnr", "de");
    private static readonly Option<string> Inertia =
        new("--inertia") { HelpName = "W", Description = "pso: the inertia. Default 0.729." };
    private static readonly Option<string> C =
        new("--c") { HelpName = "C", Description = "pso, lnr: both coefficients. Default: the algorithm's." };
    private static readonly Option<string> C1 =
        new("--c1") { HelpName = "C", Description = "pso, lnr: the pull toward a point's own best." };
    private static readonly Option<string> C2 =
        new("--c2") { HelpName = "C", Description = "pso, lnr: the pull toward the best of all." };
    private static readonly Option<string> Cr =
        new("--cr") { HelpName = "CR", Description = "de: the crossover rate. Default 0.9." };
    private static readonly Option<string> Population = new("--population")
    {
        HelpName = "N",
        Description = "lnr: the points, 20 by default. de: simulate a population of this size, and not an infinite one.",
    };

    private static readonly Option<string>[] Settings = [Inertia, C, C1, C2, Cr, Population];

    public AnalyzeCommand()
        : base("analyze", "Tell whether a setting of PSO, LNR or DE contracts or spreads, and where its boundary lies.")
    {
        Add(Method);
        Array.ForEach<Option>([.. Settings, Json], Add);
    }

    protected override Task<int> RunAsync(ParseResult arguments)
    {
        var method = arguments.GetRequiredValue(Method);
        var findings = method switch
        {
            "pso" => OfSwarm(Taking(arguments, method, Inertia, C, C1, C2)),
            "lnr" => OfLnr(Taking(arguments, method, Population, C, C1, C2)),
            _ => OfDe(Taking(arguments, method, Cr, Population)),
        };
        Console.Write(arguments.GetValue(Json) ? JsonOf(method, findings) : TextOf(findings));
        return Task.FromResult(Done);
    }

    private static Finding[] OfSwarm(ParseResult arguments)
    {
        var inertia = NumberOf(arguments, Inertia, -10, 10);
        var (c1, c2) = PullsOf(arguments);
        var flight =
            new PsoOptions { Inertia = inertia is { } kept ? new Schedule(kept, kept) : null, C1 = c1, C2 = c2 }
                .VelocityUpdateAt(0);
        var index = PsoStability.Index(flight.Inertia, flight.C1, flight.C2);
        return
        [
            new("inertia", flight.Inertia), new("c1", flight.C1), new("c2", flight.C2),
            new("index", index, $"a stalled swarm's distances change by this factor in each iteration: {Tendency(index)}"),
            new("simulated_index", StalledSwarm.Rate(flight.Inertia, flight.C1, flight.C2), "the same by Monte Carlo"),
            new("critical_c", PsoStability.CriticalC(flight.Inertia),
                "the c1 = c2 at which the index is 1 with this inertia, if there is one"),
        ];
    }

    private static Finding[] OfLnr(ParseResult arguments)
    {
        var population = PopulationOf(arguments, least: 3) ?? 20;
        var given = PullsOf(arguments);
        var (c1, c2) = (given.C1 ?? LnrStability.DefaultC(population), given.C2 ?? LnrStability.DefaultC(population));
        var rate = StalledLnr.Rate(c1, c2, population);
        return
        [
            new("population", population), new("c1", c1), new("c2", c2),
            new("index", LnrStability.Index(c1, c2, population),
                "a stalled population's variance changes by about this factor in each iteration"),
            new("simulated_index", rate, $"the true factor, by Monte Carlo: {Tendency(rate)}"),
            new("critical_c", LnrStability.CriticalC(population), "the c1 = c2 at which the index is 1 with this population"),
            new("simulated_critical_c", StalledLnr.CriticalC(population), "the true boundary, by Monte Carlo"),
        ];
    }

    private static Finding[] OfDe(ParseResult arguments)
    {
        var cr = NumberOf(arguments, Cr, 0.01, 1) ?? new DeOptions().Cr;
        var population = PopulationOf(arguments, CriticalScaleFactor.LeastPopulation);
        if (cr < LeastReliableCr)
        {
            Console.Error.WriteLine(
                $"warning: below a CR of {LeastReliableCr} the maximum-entropy figure is rough; simulate with --population.");
        }

        var limit = CriticalScaleFactor.ByMaximumEntropy(cr);
        return
        [
            new("cr", cr),
            new(
                "population",
                population,
                population is null ? "infinite; a real one needs a larger F, so give --population" : ""),
            new("critical_f", population is { } size ? CriticalScaleFactor.BySimulation(cr, size) : limit,
                "with a smaller F, rand/1/bin freezes on a slope"),
            new("maximum_entropy_f", limit, "the same for an infinite population"),
        ];
    }

    private static string Tendency(double index) =>
        index < 0.995 ? "it contracts" : index > 1.005 ? "it spreads" : "it is on the boundary";

    private static ParseResult Taking(ParseResult arguments, string method, params Option<string>[] taken) =>
        Settings.Except(taken).FirstOrDefault(option => arguments.GetValue(option) is not null) is { } other
            ? throw new InputException(
                $"'analyze {method}' takes {string.Join(", ", taken.Select(option => option.Name))}, but not {other.Name}.")
            : arguments;

    private static (double? C1, double? C2) PullsOf(ParseResult arguments)
    {
        var both = NumberOf(arguments, C, 0, MostPull);
        return (NumberOf(arguments, C1, 0, MostPull) ?? both, NumberOf(arguments, C2, 0, MostPull) ?? both);
    }

    private static int? PopulationOf(ParseResult arguments, int least)
    {
        var size = NumberOf(arguments, Population, least, MostPoints);
        return size is { } given && !double.IsInteger(given)
            ? throw new InputException($"{Population.Name} takes a whole number, not {given}.")
            : (int?)size;
    }

    private static double? NumberOf(ParseResult arguments, Option<string> option, double least, double most) =>
        arguments.GetValue(option) switch
        {
            null => null,
            var text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                && number >= least && number <= most => number,
            var text => throw new InputException($"{option.Name} takes a number from {least} to {most}, not '{text}'."),
        };

    private static string TextOf(Finding[] findings) =>
        string.Concat(
            Columns.Align([.. findings.Select(f => new[] { f.Key.Replace('_', ' '), Amounts.Value(f.Value), f.Meaning })], 3)
                .Select(line => line + "\n"));

    private static string JsonOf(string method, Finding[] findings) => ResultJson.Document(json =>
    {
        json.WriteString("method", method);
        foreach (var (key, value, _) in findings)
        {
            if (value is { } number && double.IsFinite(number))
            {
                json.WriteNumber(key, number);
            }
            else
            {
                json.WriteNull(key);
            }
        }
    });

    private sealed record Finding(string Key, double? Value, string Meaning = "");
}
