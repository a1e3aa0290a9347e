using System.Text;
using Islands.Core.Options;

namespace Islands.Problems.Outputs;

/// <summary>Where one of a simulator's named outputs is found.</summary>
/// <param name="name">The output's name.</param>
/// <param name="file">A file in the evaluation's folder, or null for standard output.</param>
internal abstract class OutputSource(string name, string? file)
{
    public string? File => file;

    /// <summary>What messages call the text that is read.</summary>
    protected string Place => file is null ? "standard output" : $"'{file}'";

    /// <returns>Why the output has no value, or null if it has one.</returns>
    public string? Read(string folder, string standardOutput, out double value)
    {
        value = double.NaN;
        var path = file is null ? standardOutput : Path.Combine(folder, file);
        try
        {
            if (!System.IO.File.Exists(path))
            {
                throw new MissingOutputException($"the program wrote no file {Place}");
            }

            // A pipe has no length either, and opening it would wait for a writer.
            var text = new FileInfo(path).Length > 0 ? Find(path).Trim() : throw new MissingOutputException($"{Place} is empty");
            if (NumberLine.Read(Encoding.UTF8.GetBytes(text), new Span<double>(ref value)) == 1 && !double.IsNaN(value))
            {
                return null;
            }

            value = double.NaN;
            return $"The output '{name}' is not a number: {Place} gives {Spelling.Quote(text)}.{AdviceFor(text)}";
        }
        catch (Exception fault) when (fault is MissingOutputException or IOException or UnauthorizedAccessException)
        {
            return $"The output '{name}' is missing: {fault.Message.TrimEnd('.')}.";
        }
    }

    /// <summary>The text that should be the number.</summary>
    /// <exception cref="MissingOutputException">There is none.</exception>
    protected abstract string Find(string path);

    protected virtual string AdviceFor(string text) => "";
}

/// <summary>Its message ends the sentence that says an output is missing.</summary>
internal sealed class MissingOutputException(string cause) : Exception(cause);
