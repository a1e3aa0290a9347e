using System.Collections.Concurrent;
using Islands.Core.Objectives;
using Islands.Core.Options;

namespace Islands.Problems.Programs;

/// <summary>An outside program as the objective.</summary>
/// <param name="command">The program and its arguments.</param>
/// <param name="folder">The job's folder on this machine.</param>
/// <param name="files">The job's files, relative to that folder.</param>
/// <param name="variables">The problem's variables.</param>
/// <param name="options">The keys that go with the command.</param>
internal sealed class ProgramObjective(
    IReadOnlyList<string> command,
    string folder,
    IReadOnlyList<string> files,
    IReadOnlyList<Variable> variables,
    ProgramOptions options) : Objective
{
    private readonly ConcurrentDictionary<string, bool> _warnings = [];

    public IReadOnlyList<string> Command => command;

    public IReadOnlyList<Variable> Variables => variables;

    public ProgramOptions Options => options;

    /// <summary>How long a program that has never answered may be silent before the user is told about flushing.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>How long a program may take to begin reading, before its first evaluation's timeout starts to run.</summary>
    public TimeSpan StartUpAllowance { get; init; } = TimeSpan.FromSeconds(5);

    public Func<ILauncher> CreateLauncher { get; init; } =
        () => OperatingSystem.IsLinux() ? new LinuxLauncher() : new PortableLauncher();

    /// <summary>Whether any copy of the program has given an answer, which shows that it flushes its output.</summary>
    public bool HasAnswered { get; set; }

    public override string? FindObstacle()
    {
        var program = Spelling.Quote(command[0]);
        if (!Directory.Exists(folder))
        {
            return $"The job's folder '{folder}', where the program {program} starts, does not exist.";
        }

        return CommandWords.Locate(command[0], folder) switch
        {
            null when CommandWords.IsPath(command[0]) => $"The program {program} was not found from the folder '{folder}'.",
            null => $"The program {program} was not found on the PATH, or in the folder '{folder}'.",
            var file when CommandWords.IsExecutable(file) => null,
            _ => $"The program {program} is not executable. Use chmod +x, or name its interpreter before it.",
        };
    }

    public override IWorker StartWorker(WorkerSite site)
    {
        var launch = FindObstacle() is { } obstacle ? throw new ObjectiveException(obstacle) : Prepare(site);
        return options.Protocol == Protocol.Lines ? new LinesWorker(this, site, launch) : new ArgumentsWorker(this, site, launch);
    }

    /// <summary>Gives one warning of each kind, however many workers meet it.</summary>
    public void WarnOnce(WorkerSite site, string kind, string message)
    {
        if (_warnings.TryAdd(kind, true))
        {
            site.Warn(message);
        }
    }

    private Launch Prepare(WorkerSite site)
    {
        var scratch = Path.GetFullPath(site.ScratchFolder);
        try
        {
            Directory.CreateDirectory(scratch);
            foreach (var file in options.Isolate ? files : [])
            {
                var copy = Path.Combine(scratch, file);
                Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
                File.Delete(copy);
                File.Copy(Path.Combine(folder, file), copy);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new ObjectiveException(
                $"The program's scratch folder '{scratch}' could not be prepared: {failure.Message}", failure);
        }

        var start = options.Isolate ? scratch : folder;
        var program = CommandWords.Locate(command[0], start) ?? CommandWords.Locate(command[0], folder) ?? command[0];
        var environment = new Dictionary<string, string>
        {
            ["ISLANDS_WORKER"] = $"{site.Number}",
            ["ISLANDS_SCRATCH"] = scratch,
            ["PWD"] = start,
            ["PYTHONUNBUFFERED"] = "1",
            ["GFORTRAN_UNBUFFERED_PRECONNECTED"] = "y",
        };
        return new Launch([program, .. command.Skip(1)], start, environment);
    }
}
