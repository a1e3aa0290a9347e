using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Islands.Core.Objectives;
using Islands.Core.Options;

namespace Islands.Problems.Templates;

/// <summary>A simulator's input file with {{name}} or {{name:FORMAT}} for each value. All else is kept to the byte.</summary>
internal sealed partial class Template
{
    private const int MostFaults = 20;

    /// <summary>Stands for two opening braces, as in Jinja.</summary>
    private const string Escape = "'{{'";

    private readonly List<Func<double[], string>> _pieces = [];
    private readonly string _target;
    private readonly Encoding _encoding;
    private readonly UnixFileMode? _mode;

    private Template(string target, Encoding encoding, UnixFileMode? mode)
    {
        _target = target;
        _encoding = encoding;
        _mode = mode;
    }

    /// <param name="folder">The job's folder.</param>
    /// <param name="source">The template's path in it.</param>
    /// <param name="target">The path of the file that is written, in an evaluation's folder.</param>
    /// <param name="variables">What the template may name.</param>
    /// <exception cref="TemplateException">It cannot be read, or has unknown names or formats.</exception>
    public static Template Read(string folder, string source, string target, IReadOnlyList<Variable> variables)
    {
        try
        {
            var path = Path.Combine(folder, source);
            var bytes = new FileInfo(path).Length == 0 ? [] : File.ReadAllBytes(path);
            UnixFileMode? mode = OperatingSystem.IsWindows() ? null : File.GetUnixFileMode(path);
            var template = new Template(target, EncodingOf(bytes), mode);
            template.Parse(template._encoding.GetString(bytes), source, variables);
            return template;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new TemplateException([$"The template '{source}' cannot be read: {failure.Message}"]);
        }
    }

    public void Write(string folder, double[] point)
    {
        var path = Path.Combine(folder, _target);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.Delete(path);
        File.WriteAllBytes(path, _encoding.GetBytes(string.Concat(_pieces.Select(piece => piece(point)))));
        if (_mode is { } mode && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, mode | UnixFileMode.UserWrite);
        }
    }

    // Latin-1 gives every byte back, whatever code page the file is really in.
    private static Encoding EncodingOf(byte[] bytes) => bytes switch
    {
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1,
    };

    [GeneratedRegex(@"\{\{(?<inside> *'\{\{' *|[^{}\r\n]*\p{L}[^{}\r\n]*)\}\}")]
    private static partial Regex Placeholder();

    private void Parse(string text, string source, IReadOnlyList<Variable> variables)
    {
        var places = variables.Index().ToDictionary(variable => variable.Item.Name, variable => variable.Index);
        var faults = new List<string>();
        var done = 0;
        foreach (Match match in Placeholder().Matches(text))
        {
            var before = text[done..match.Index];
            _pieces.Add(_ => before);
            done = match.Index + match.Length;
            if (faults.Count < MostFaults && AddValue(match.Groups["inside"].Value, variables, places) is { } fault)
            {
                faults.Add($"The template '{source}' has {match.Value} on line {1 + text.AsSpan(0, done).Count('\n')}. {fault}");
            }
        }

        var rest = text[done..];
        _pieces.Add(_ => rest);
        if (faults.Count > 0)
        {
            throw new TemplateException(faults);
        }
    }

    /// <returns>What is wrong with the placeholder, if anything.</returns>
    private string? AddValue(string inside, IReadOnlyList<Variable> variables, Dictionary<string, int> places)
    {
        var parts = inside.Split(':', 2, StringSplitOptions.TrimEntries);
        if (parts is [Escape])
        {
            _pieces.Add(_ => "{{");
            return null;
        }

        if (!places.TryGetValue(parts[0], out var j))
        {
            return $"No variable is named {Spelling.Quote(parts[0])}. {Spelling.Suggest(parts[0], places.Keys)}";
        }

        var variable = variables[j];
        if (ValueFormat.Parse(parts.ElementAtOrDefault(1) ?? "", variable) is not { } format)
        {
            return variable.Choices is null
                ? "That is no format for a number. Examples are .3f, 12.5e, .6g and 4d."
                : "That is no format for a word. Examples are 10s and >10s.";
        }

        _pieces.Add(point => format(point[j]));
        return variable.Choices?.FirstOrDefault(word => _encoding.GetString(_encoding.GetBytes(word)) != word) is { } lost
            ? $"Its encoding cannot hold {Spelling.Quote(lost)}. Save it as UTF-8."
            : null;
    }
}

internal sealed class TemplateException(IReadOnlyList<string> faults) : Exception(string.Join(' ', faults))
{
    public IReadOnlyList<string> Faults => faults;
}
