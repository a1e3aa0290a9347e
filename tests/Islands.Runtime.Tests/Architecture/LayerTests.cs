using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Islands.Runtime.Tests.Architecture;

/// <summary>Reads the source and not the assemblies, which keep no trace of a constant's use or of a type's folder.</summary>
public sealed class LayerTests
{
    /// <summary>Lowest first. A folder that is not listed has the place of the nearest listed one above it.</summary>
    private static readonly string[] Layers =
    [
        "Core/State", "Core/Options", "Core/Numerics", "Core/Search", "Core/Objectives", "Core/Migration", "Core/Algorithms",
        "Core/Contracts", "Core/Ensembles", "Core/Evolution", "Core/Planning", "Core/Results", "Core",
        "Problems", "Analysis",
        "Runtime", "Runtime/UserCode", "Runtime/Jobs", "Runtime/Summaries", "Runtime/Storage", "Runtime/Studies",
        "Runtime/Schema", "Runtime/Execution", "Runtime/Cluster", "Runtime/Export", "Runtime/Library",
        "Cli/Terminal", "Cli/Reports", "Cli/Dashboard", "Cli/Reproduction", "Cli/Serving", "Cli/Deployment",
        "Cli/Commands", "Cli",
    ];

    private static readonly SourceFile[] Files =
    [
        .. Directory.EnumerateFiles(Repository.PathOf("src"), "*.cs", SearchOption.AllDirectories)
            .Where(path => !path.Contains("/obj/", StringComparison.Ordinal)).Select(path => new SourceFile(path)),
    ];

    private static readonly ILookup<string, SourceFile> Declarations =
        Files.SelectMany(file => file.Types, (file, type) => (file, type)).ToLookup(pair => pair.type, pair => pair.file);

    private static readonly Use[] Uses = [.. Files.SelectMany(UsesIn).Where(use => use.From != use.To).Distinct()];

    [Fact]
    public void A_layer_uses_only_those_below_it()
    {
        Assert.Contains(new Use("Core/Evolution", "Core/Contracts", "Grant"), Uses);
        Assert.Equal("", string.Join('\n', Uses.Where(use => LayerOf(use.From) < LayerOf(use.To))));
    }

    [Fact]
    public void No_folder_lies_on_a_cycle()
    {
        var used = Uses.Select(use => (use.From, use.To)).Distinct().ToLookup(use => use.From, use => use.To);
        HashSet<string> Reached(string from)
        {
            var reached = new HashSet<string>();
            for (var open = new Stack<string>([from]); open.TryPop(out var folder);)
            {
                used[folder].Where(reached.Add).ToList().ForEach(open.Push);
            }

            return reached;
        }

        Assert.Contains("Core/Numerics", Reached("Cli"));
        Assert.Equal("", string.Join('\n', Uses.Where(use => Reached(use.To).Contains(use.From))));
    }

    [Fact]
    public void No_name_stands_for_two_types() =>
        Assert.Equal("", string.Join(' ', Declarations.Where(AreSeveralTypes).Select(files => files.Key)));

    /// <summary>The files of a partial class share their folder.</summary>
    private static bool AreSeveralTypes(IEnumerable<SourceFile> files) => files.DistinctBy(file => file.Folder).Count() > 1;

    private static int LayerOf(string folder) =>
        Array.IndexOf(Layers, folder) is >= 0 and var layer ? layer : LayerOf(Path.GetDirectoryName(folder)!);

    /// <summary>A name is a use of a type if the type's namespace is in scope, or is written before it.</summary>
    private static IEnumerable<Use> UsesIn(SourceFile file)
    {
        var imports = file.Imports.Where(name => name.StartsWith("Islands.", StringComparison.Ordinal))
            .Select(name => Files.FirstOrDefault(other => other.Namespace == name)).OfType<SourceFile>();
        var named = from name in file.Root.DescendantNodes().OfType<SimpleNameSyntax>()
                    from home in Declarations[name.Identifier.Text]
                    where QualifierOf(name) is { } qualifier
                        ? $".{home.Namespace}".EndsWith($".{qualifier}", StringComparison.Ordinal)
                        : file.Sees(home.Namespace)
                    select new Use(file.Folder, home.Folder, name.Identifier.Text);
        return named.Concat(imports.Select(home => new Use(file.Folder, home.Folder, $"using {home.Namespace}")));
    }

    private static ExpressionSyntax? QualifierOf(SimpleNameSyntax name) => name.Parent switch
    {
        QualifiedNameSyntax qualified when qualified.Right == name => qualified.Left,
        MemberAccessExpressionSyntax access when access.Name == name => access.Expression,
        _ => null,
    };

    private sealed class SourceFile
    {
        public SourceFile(string path)
        {
            Root = CSharpSyntaxTree.ParseText(File.ReadAllText(path)).GetCompilationUnitRoot();
            Folder = Path.GetRelativePath(Repository.PathOf("src"), Path.GetDirectoryName(path)!)["Islands.".Length..];
            var space = Root.Members.OfType<FileScopedNamespaceDeclarationSyntax>().FirstOrDefault();
            Namespace = space?.Name.ToString() ?? "";
            Types = [.. space?.Members.OfType<BaseTypeDeclarationSyntax>().Select(type => type.Identifier.Text) ?? []];
            Imports = [.. Root.Usings.Select(directive => directive.NamespaceOrType.ToString())];
        }

        public CompilationUnitSyntax Root { get; }

        public string Folder { get; }

        public string Namespace { get; }

        public string[] Types { get; }

        public string[] Imports { get; }

        public bool Sees(string space) =>
            Imports.Contains(space) || $"{Namespace}.".StartsWith($"{space}.", StringComparison.Ordinal);
    }

    private sealed record Use(string From, string To, string Name);
}
