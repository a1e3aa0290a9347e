using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Problems.Programs;
using Islands.Problems.Templates;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Jobs;

/// <summary>Reads the keys that only the files protocol has: <c>templates</c> and <c>keep</c>.</summary>
internal static class SimulatorKeys
{
    public const string Templates = "templates";
    public const string KeepKey = "keep";

    public static IReadOnlyList<string> KeepWords { get; } = ["none", "best", "failed", "all"];

    /// <summary>A relative path that stays inside an evaluation's folder, with forward slashes.</summary>
    public static string? PathInFolder(DocumentNode node, string key, Faults faults)
    {
        if (node.Text(key, faults) is not { } written)
        {
            return null;
        }

        var path = string.Join('/', written.Replace('\\', '/').Split('/').Where(name => name != "."));
        if (Attachments.IsInside(path))
        {
            return path;
        }

        faults.Add(node, $"{Spelling.Quote(written)} must be a file inside the evaluation's folder, by a relative path.");
        return null;
    }

    /// <summary>Each written file with its template, which is attached to the job and checked.</summary>
    public static List<(string Target, string Source)> ReadTemplates(
        DocumentNode? node, IReadOnlyList<Variable> variables, JobFolder folder, Faults faults)
    {
        var templates = new List<(string Target, string Source)>();
        if (node is not (null or MapNode))
        {
            Scalars.Refuse<bool>(node, Templates, "each written file with its template, as in { a.cir: a.cir.tmpl }", faults);
        }

        foreach (var (written, named) in (node as MapNode)?.Entries ?? [])
        {
            var target = PathInFolder(written, Templates, faults);
            var sources = named.Text(written.Text, faults) is null ? [] : folder.AttachListed(named, faults);
            if (sources.Count > 1)
            {
                faults.Add(named, $"A template is one file, but {named.Describe()} stands for {sources.Count}.");
            }
            else if (templates.Exists(earlier => earlier.Target == target))
            {
                faults.Add(written, $"Two templates are written to {Spelling.Quote(written.Text)}.");
            }
            else if (target is not null && sources is [var source])
            {
                templates.Add((target, source));
                Check(named, source, variables, folder, faults);
            }
        }

        return templates;
    }

    public static Keep ReadKeep(DocumentNode node, Faults faults)
    {
        Keep[] meanings = [Keep.None, Keep.Best, Keep.Failed, Keep.All | Keep.Best | Keep.Failed];
        Keep[] listed =
            [.. node.AsList().Select(item => item.Choice(KeepKey, KeepWords, faults)).OfType<int>().Select(k => meanings[k])];
        var keep = listed.Aggregate(Keep.None, (all, one) => all | one);
        if (keep != Keep.None && listed.Contains(Keep.None))
        {
            faults.Add(node, "'keep' cannot list none together with something to keep.");
        }

        return keep;
    }

    private static void Check(
        DocumentNode node, string source, IReadOnlyList<Variable> variables, JobFolder folder, Faults faults)
    {
        try
        {
            // A stored job's templates are checked when it runs, and need not be there for a report.
            if (folder.Stored is null)
            {
                Template.Read(folder.Root, source, source, variables);
            }
        }
        catch (TemplateException wrong)
        {
            foreach (var fault in wrong.Faults)
            {
                faults.Add(node, fault);
            }
        }
    }
}
