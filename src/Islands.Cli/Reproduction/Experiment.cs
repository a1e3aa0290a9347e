using Islands.Runtime;
using nietras.SeparatedValues;

namespace Islands.Cli.Reproduction;

/// <summary>A published experiment: a folder of examples/reproduce, which the program carries within it.</summary>
internal sealed record Experiment(string Name, string Source, string Summary, IReadOnlyList<Figure> Figures)
{
    public static IReadOnlyList<Experiment> All { get; } = ReadCsv("experiments.csv", cell =>
        new Experiment(cell("name"), cell("source"), cell("summary"), ReadCsv($"{cell("name")}/figures.csv", Figure.Read)));

    /// <summary>Its study files, without their extension. A stability table has none.</summary>
    public IReadOnlyList<string> Studies =>
        [.. Figures.Select(figure => figure.Study).Where(study => study.Length > 0).Distinct()];

    /// <summary>An experiment by its name, or one study of it as NAME/STUDY.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public static Experiment Find(string name)
    {
        var parts = name.Split('/', 2);
        var experiment = All.FirstOrDefault(candidate => candidate.Name == parts[0])
            ?? throw new InputException(
                $"There is no experiment '{parts[0]}'. There are: {string.Join(", ", All.Select(e => e.Name))}.");
        if (parts is not [_, { Length: > 0 } study])
        {
            return experiment;
        }

        var choices = experiment.Studies.Count > 0
            ? $"It has: {string.Join(", ", experiment.Studies)}."
            : "It is computed as a whole.";
        return experiment.Studies.Contains(study)
            ? experiment with { Figures = [.. experiment.Figures.Where(figure => figure.Study == study)] }
            : throw new InputException($"The experiment {experiment.Name} has no study '{study}'. {choices}");
    }

    public string TextOf(string study) => ReadText($"{Name}/{study}.yaml");

    private static string ReadText(string path)
    {
        // A build on Windows names the folders of its resources with backslashes.
        var assembly = typeof(Experiment).Assembly;
        var name = assembly.GetManifestResourceNames().First(resource => resource.Replace('\\', '/') == $"reproduce/{path}");
        return EmbeddedText.Find(assembly, name)!;
    }

    private static List<T> ReadCsv<T>(string path, Func<Func<string, string>, T> read)
    {
        using var csv = Sep.New(',').Reader(options => options with { Unescape = true }).FromText(ReadText(path));
        var items = new List<T>();
        foreach (var row in csv)
        {
            var cells = row[..].ToStringsArray();
            items.Add(read(column => csv.Header.TryIndexOf(column, out var index) ? cells[index] : ""));
        }

        return items;
    }
}
