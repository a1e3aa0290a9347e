using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Runtime.Jobs.Documents;
using Islands.Runtime.UserCode.Assemblies;

namespace Islands.Runtime.Jobs;

/// <summary>The keys that name a .NET class as the objective.</summary>
internal sealed record AssemblyOptions
{
    [Option("A .dll that holds the objective. It travels with the job, and so do the libraries beside it that it uses.")]
    public string? Assembly { get; init; }

    [Option("The public class in it that implements Islands.IObjective. It may be left out if there is only one.")]
    public string? Type { get; init; }
}

/// <summary>Reads <c>assembly</c> and the keys that go with it. None of the assembly's code is run.</summary>
internal sealed class AssemblyReader : ObjectiveReader
{
    public override IReadOnlyList<string> Keys => ["assembly"];

    public override IEnumerable<string> Companions => ["type", .. OptionKey.NamesOf(typeof(OutputOptions)), "files"];

    public override ProblemDefinition? Read(Section problem, string key, JobFolder folder)
    {
        var options = problem.Bind(new AssemblyOptions());
        var definition =
            CodeReader.ReadProblem(problem, options.Type ?? Path.GetFileNameWithoutExtension(options.Assembly) ?? "");
        string[] listed =
            [.. (problem.Take("files")?.AsList() ?? []).SelectMany(item => folder.AttachListed(item, problem.Faults))];
        if (options.Assembly?.Replace('\\', '/') is not { } path)
        {
            return null;
        }

        // The build's folder may lie anywhere, so its files travel on a shelf. A run keeps to those copies.
        var shelf = JobFolder.AttachmentFolderFor(path);
        if (folder.Stored is null && Attach(path, shelf, folder) is { } fault)
        {
            problem.Faults.Add(problem.OriginOf(key), fault);
            return null;
        }

        var files = folder.Files
            .Where(file => file.Path.StartsWith(shelf, StringComparison.Ordinal) || listed.Contains(file.Path))
            .ToDictionary(file => file.Path.Replace(shelf, "./", StringComparison.Ordinal), file => file.Contents);
        var objective = new AssemblyObjective(files, Path.GetFileName(path), options.Type, folder.Root);
        if (folder.Stored is null && objective.FindObstacle() is { } obstacle)
        {
            problem.Faults.Add(problem.OriginOf(options.Type is null ? key : "type"), obstacle);
        }

        return definition is null ? null : new(definition, objective, problem.Map);
    }

    private static string? Attach(string path, string shelf, JobFolder folder)
    {
        var file = Path.Combine(folder.Root, path);
        if (!File.Exists(file))
        {
            return $"The assembly {Spelling.Quote(path)} was not found from the folder '{folder.Root}'. Has it been built?";
        }

        try
        {
            var home = Path.GetDirectoryName(file)!;
            return Dependencies.Of(file).All(name => folder.TryAttach(shelf + name, Path.Combine(home, name)))
                ? null
                : $"The assembly and its libraries are over the limit of {Limits.AttachedBytes >> 20} MB.";
        }
        catch (ObjectiveException wrong)
        {
            return wrong.Message;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return $"{Spelling.Quote(path)} cannot be read: {failure.Message}";
        }
    }
}
