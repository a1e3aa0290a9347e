namespace Islands.Problems.Programs;

/// <summary>
/// The standard output and error of one process, as files. They are written outside its folder, where it cannot remove them.
/// </summary>
internal sealed class ProcessLogs(string folder) : IDisposable
{
    public const string OutputName = "stdout.txt";
    public const string ErrorsName = "stderr.txt";

    /// <summary>For each file, so that a program in an endless loop does not fill the disk.</summary>
    public const long LargestBytes = 1 << 30;

    private readonly FileStream _output = File.Create(Path.Combine(folder, OutputName));
    private readonly FileStream _errors = File.Create(Path.Combine(folder, ErrorsName));

    public LogTail OutputTail { get; } = new();

    public bool IsOutputCut { get; private set; }

    public void AppendOutput(ReadOnlySpan<byte> bytes)
    {
        OutputTail.Append(bytes);
        IsOutputCut |= !TryAppend(_output, bytes);
    }

    public void AppendErrors(ReadOnlySpan<byte> bytes) => TryAppend(_errors, bytes);

    /// <summary>Closes the files and puts them into the program's folder. Gives the path of its standard output.</summary>
    public string MoveInto(string target)
    {
        Dispose();
        Directory.CreateDirectory(target);
        Move(ErrorsName, target);
        return Move(OutputName, target);
    }

    public void Dispose()
    {
        _output.Dispose();
        _errors.Dispose();
    }

    private static bool TryAppend(FileStream file, ReadOnlySpan<byte> bytes)
    {
        var fits = file.Position + bytes.Length <= LargestBytes;
        file.Write(fits ? bytes : []);

        // Someone may be following a long simulation with tail -f.
        file.Flush();
        return fits;
    }

    /// <summary>A file of the program's own keeps its name.</summary>
    private string Move(string name, string target)
    {
        var path = Path.Combine(target, Path.Exists(Path.Combine(target, name)) ? $"islands-{name}" : name);
        File.Move(Path.Combine(folder, name), path, overwrite: true);
        return path;
    }
}
