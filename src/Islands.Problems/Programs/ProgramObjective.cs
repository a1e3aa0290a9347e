using System.Collections.Concurrent;
using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Problems.Outputs;
using Islands.Problems.Templates;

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
    private Template[]? _templates;

    public IReadOnlyList<string> Command => command;

    public IReadOnlyList<Variable> Variables => variables;

    public ProgramOptions Options => options;

    /// <summary>With <c>outputs</c>, what makes objectives and constraints of the program's numbers.</summary>
    public OutputFormulas? Formulas { get; init; }

    /// <summary>Where each output is found with the files protocol. If none is listed, they are the last line printed.</summary>
    public IReadOnlyList<OutputSource> Sources { get; init; } = [];

    /// <summary>Each file that is written for a point, and its template in the job's folder.</summary>
    public IReadOnlyList<(string Target, string Source)> TemplateFiles { get; init; } = [];

    /// <summary>How many numbers the program itself gives for a point.</summary>
    public int AnswerLength => Formulas?.Names.Count ?? options.Outputs;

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
            var file when CommandWords.IsExecutable(file) => FindTemplateFault(),
            _ => $"The program {program} is not executable. Use chmod +x, or name its interpreter before it.",
        };
    }

    public override IWorker StartWorker(WorkerSite site)
    {
        var launch = FindObstacle() is { } obstacle ? throw new ObjectiveException(obstacle) : Prepare(site);
        return new SimulatorWorker(this, options.Protocol switch
        {
            Protocol.Lines => new LinesWorker(this, site, launch),
            Protocol.Arguments => new ArgumentsWorker(this, site, launch),
            _ => new FilesWorker(this, site, launch, _templates!),
        });
    }

    /// <summary>Copies the job's files into a folder, in place of any that have their names.</summary>
    public void CopyFilesTo(string target)
    {
        foreach (var file in files)
        {
            var copy = Path.Combine(target, file);
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Delete(copy);
            File.Copy(Path.Combine(folder, file), copy);
        }
    }

    /// <summary>The program's file for a copy that starts in that folder.</summary>
    public string ProgramIn(string start) =>
        CommandWords.Locate(command[0], start) ?? CommandWords.Locate(command[0], folder) ?? command[0];

    /// <summary>Gives one warning of each kind, however many workers meet it.</summary>
    public void WarnOnce(WorkerSite site, string kind, string message)
    {
        if (_warnings.TryAdd(kind, true))
        {
            site.Warn(message);
        }
    }

    /// <summary>Templates are read only now, so that a stored run opens for a report whatever has become of them.</summary>
    private string? FindTemplateFault()
    {
        try
        {
            _templates ??= [.. TemplateFiles.Select(file => Template.Read(folder, file.Source, file.Target, variables))];
            return null;
        }
        catch (TemplateException wrong)
        {
            return wrong.Message;
        }
    }

    private Launch Prepare(WorkerSite site)
    {
        var scratch = Path.GetFullPath(site.ScratchFolder);
        var isIsolated = options.Isolate && options.Protocol != Protocol.Files;
        try
        {
            Directory.CreateDirectory(scratch);
            if (isIsolated)
            {
                CopyFilesTo(scratch);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new ObjectiveException(
                $"The program's scratch folder '{scratch}' could not be prepared: {failure.Message}", failure);
        }

        var start = isIsolated ? scratch : folder;
        var environment = new Dictionary<string, string>
        {
            ["ISLANDS_WORKER"] = $"{site.Number}",
            ["ISLANDS_SCRATCH"] = scratch,
            ["PWD"] = start,
            ["PYTHONUNBUFFERED"] = "1",
            ["GFORTRAN_UNBUFFERED_PRECONNECTED"] = "y",
        };
        return new Launch([ProgramIn(start), .. command.Skip(1)], start, environment);
    }
}
