using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Problems.Fitting;
using Islands.Runtime.Jobs.Documents;
using Islands.Runtime.Jobs.Tables;

namespace Islands.Runtime.Jobs;

internal enum FitLoss
{
    Squares,
    Huber,
}

/// <summary>The keys under <c>fit</c>.</summary>
internal sealed record FitOptions
{
    public static readonly string[] Required = ["data", "model", "to"];

    [Option("The path of a CSV file with a header. It travels with the job. Required.")]
    public string? Data { get; init; }

    [Option("A formula over the variables and the file's columns. Required.")]
    public string? Model { get; init; }

    [Option("The column that the model is to match, or a formula over columns. Required.")]
    public string? To { get; init; }

    [Option("Each row's uncertainty, which its residual is divided by: a column, or a formula over columns.")]
    public string? Sigma { get; init; }

    [Option("With huber, a residual beyond the threshold counts linearly, so that outliers pull less.")]
    public FitLoss Loss { get; init; }

    [Option("Where Huber's loss turns linear, in sigmas, or without those in the data's units. By default 1.", Above = 0)]
    public double? Threshold { get; init; }

    [Option("The file's decimal mark. It is needed only if the file leaves that open.")]
    public DecimalMark? Decimal { get; init; }
}

/// <summary>Reads <c>fit</c>, and <c>subject_to</c> beside it.</summary>
internal sealed class FitReader : ObjectiveReader
{
    public override IReadOnlyList<string> Keys => ["fit"];

    public override IEnumerable<string> Companions => [FormulaReader.Conditions];

    public override ProblemDefinition? Read(Section problem, string key, JobFolder folder)
    {
        var (node, faults) = (problem.Take(key)!, problem.Faults);
        var before = faults.Count;
        var section = Section.Of(node, "the fit", faults);
        var options = section.Bind(new FitOptions());
        foreach (var missing in FitOptions.Required.Where(required => node is MapNode && section.Take(required) is null))
        {
            section.RefuseMissing($"The fit needs '{missing}'.", missing);
        }

        section.RefuseUnknown("the fit");
        if (options is { Threshold: not null, Loss: not FitLoss.Huber })
        {
            faults.Add(section.OriginOf("threshold"), "'threshold' goes with 'loss: huber'.");
        }

        var isWellFormed = faults.Count == before;
        if (ReadConditions(problem, node.Origin, folder) is not var (plain, conditions, _) || !isWellFormed
            || ReadFile((ScalarNode)section.Take("data")!, folder, faults) is not { } bytes
            || new FitDataReader(section, options, plain.Variables).Read(bytes) is not { } fit)
        {
            return null;
        }

        var value = new Label(Name: null, options.Loss == FitLoss.Huber ? "Huber's loss" : "sum of squares");
        return new(
            plain.WithResiduals(fit.Rows) with { Name = "fit", Labels = [value, .. plain.Labels.Skip(1)] },
            FitObjective.Of(fit, (CheapObjective)conditions, plain.Constraints + plain.Equalities),
            problem.Map);
    }

    /// <summary>The variables and the constraints are those of a problem of formulas that has nothing to minimise.</summary>
    private static ProblemDefinition? ReadConditions(Section problem, Origin origin, JobFolder folder)
    {
        const string Key = FormulaReader.Minimize;
        problem.Take(FormulaReader.Conditions);
        if (ReadVariables(problem) is null)
        {
            return null;
        }

        var formulas = Section.Of(problem.Map.With(Key, ScalarNode.Of(origin, 0)), "the problem", problem.Faults);
        return new FormulaReader().Read(formulas, Key, folder);
    }

    /// <summary>The file may lie anywhere, so it travels in a folder of its own. A run keeps to that copy.</summary>
    private static byte[]? ReadFile(ScalarNode path, JobFolder folder, Faults faults)
    {
        var name = JobFolder.AttachmentFolderFor(path.Text) + "data.csv";
        var source = Path.Combine(folder.Root, path.Text.Replace('\\', '/'));
        try
        {
            if (folder.Stored is null && !File.Exists(source))
            {
                faults.Add(path, $"The data file {Spelling.Quote(path.Text)} was not found from the folder '{folder.Root}'.");
                return null;
            }

            if (folder.Stored is null && !folder.TryAttach(name, source))
            {
                faults.Add(path, $"With its data, the job's files are over the limit of {Limits.AttachedBytes >> 20} MB.");
                return null;
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            faults.Add(path, $"{Spelling.Quote(path.Text)} cannot be read: {failure.Message}");
            return null;
        }

        return folder.Files.FirstOrDefault(file => file.Path == name)?.Contents
            ?? throw faults.Fatal(path.Origin, $"The data of {Spelling.Quote(path.Text)} did not come with the job.");
    }
}
