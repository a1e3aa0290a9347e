using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Problems;
using Islands.Problems.Builtins;
using Islands.Problems.Suites;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Jobs;

/// <summary>Reads <c>builtin</c> and its options.</summary>
internal sealed class BuiltinReader : ObjectiveReader
{
    public override IReadOnlyList<string> Keys => ["builtin"];

    public override IEnumerable<string> Companions =>
        BuiltinCatalog.All.SelectMany(entry => OptionKey.NamesOf(entry.Defaults.GetType()))
            .Where(key => key != "dimension").Distinct();

    public override ProblemDefinition? Read(Section problem, string key, JobFolder folder)
    {
        var (faults, implied) = (problem.Faults, VariableReader.ImpliedCount(problem));
        var builtin = default(Builtin);
        if (problem.Take(key)!.Choice(key, [.. BuiltinCatalog.All.Select(entry => entry.Name)], faults) is { } index)
        {
            var before = faults.Count;
            var options = problem.Bind(BuiltinCatalog.All[index].Defaults with { Dimension = implied });
            if (faults.Count == before && implied is not > Limits.Variables)
            {
                problem.Report(options.Check());
                builtin = faults.Count == before ? Create(options, problem, folder) : null;
            }
        }
        else
        {
            problem.Bind(new DimensionOptions());
            problem.Allow(Companions);
        }

        var variables = VariableReader.Read(problem, builtin?.Problem.Variables.Count, builtin?.Problem.Variables ?? []);
        return builtin is null || variables is null
            ? null
            : new(builtin.Problem with { Variables = variables }, builtin, problem.Map);
    }

    private static Builtin? Create(BuiltinOptions options, Section problem, JobFolder folder)
    {
        try
        {
            return options is Cec2015Options { Data: { } data } suite
                ? CreateFromData(suite, data, folder)
                : options.Create(folder.Root);
        }
        catch (Exception failure) when (failure is ObjectiveException or IOException or UnauthorizedAccessException)
        {
            problem.Faults.Add(problem.OriginOf("data"), failure.Message);
            return null;
        }
    }

    /// <summary>Data files travel with the job wherever they lay, and a stored job reads its own copies.</summary>
    private static Builtin CreateFromData(Cec2015Options options, string data, JobFolder folder)
    {
        var shelf = JobFolder.AttachmentFolderFor(data);
        if (folder.Stored is not { } stored)
        {
            var builtin = options.Create(folder.Root);
            return builtin.Files.All(file => folder.TryAttach(shelf + Path.GetFileName(file), Path.Combine(folder.Root, file)))
                ? builtin
                : throw new ObjectiveException($"The data files are over the limit of {Limits.AttachedBytes >> 20} MB.");
        }

        var copies = Directory.CreateTempSubdirectory("islands-data-");
        try
        {
            (stored with { Files = [.. stored.Files.Where(file => file.Path.StartsWith(shelf, StringComparison.Ordinal))] })
                .Unpack(copies.FullName);
            return (options with { Data = shelf }).Create(copies.FullName);
        }
        finally
        {
            copies.Delete(recursive: true);
        }
    }
}
