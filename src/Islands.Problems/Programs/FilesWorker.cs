using System.Text;
using Islands.Core.Objectives;
using Islands.Problems.Outputs;
using Islands.Problems.Templates;

namespace Islands.Problems.Programs;

/// <summary>The <c>files</c> protocol: one process for each point, in a new folder with the job's files and templates.</summary>
internal sealed class FilesWorker(ProgramObjective objective, WorkerSite site, Launch launch, IReadOnlyList<Template> templates)
    : PerPointWorker(objective, site, launch)
{
    private readonly string _scratch = Path.GetFullPath(site.ScratchFolder);
    private int _folders;

    /// <summary>The folder of the last point. It lasts until the next.</summary>
    public string? Folder { get; private set; }

    public void RemoveFolder()
    {
        try
        {
            if (Folder is not null)
            {
                Directory.Delete(Path.GetDirectoryName(Folder)!, recursive: true);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The next point gets another folder in any case.
        }

        Folder = null;
    }

    public override void Dispose()
    {
        RemoveFolder();
        base.Dispose();
    }

    protected override bool TryEvaluate(
        double[] point, string name, Span<double> outputs, out string? failure, CancellationToken cancellation)
    {
        try
        {
            var folder = Prepare(point, name);
            using var logs = new ProcessLogs(Path.GetDirectoryName(folder)!);
            var (program, hasEnded) = Run(LaunchIn(folder, point, name), name, logs, cancellation);
            var standardOutput = logs.MoveInto(folder);
            var reason = program.ExitStatus switch
            {
                _ when !hasEnded => TimedOut,
                0 => Read(folder, standardOutput, logs, outputs),
                var status => $"{Ending(status!.Value, cancellation)}.",
            };
            failure = reason is null ? null : Explain(reason, logs.OutputTail, program.Errors);
            if (reason is null)
            {
                Objective.HasAnswered = true;
                return true;
            }

            outputs.Fill(double.NaN);
            return !HasFailedToStart(program, reason);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new ObjectiveException($"The folder of a point could not be written: {fault.Message}", fault);
        }
    }

    private static string Explain(string reason, LogTail output, LogTail errors) =>
        string.Join('\n', new[] { reason, output.Quote("Its output"), errors.Quote("Its error output") }.OfType<string>());

    private string Prepare(double[] point, string name)
    {
        RemoveFolder();
        string home;
        do
        {
            home = Path.Combine(_scratch, $"{++_folders}");
        }
        while (Path.Exists(home));

        var folder = Folder = Directory.CreateDirectory(Path.Combine(home, name)).FullName;
        Directory.CreateDirectory(Path.Combine(home, "scratch"));
        Objective.CopyFilesTo(folder);

        // A result that was left in the job's folder must not pass for this point's.
        foreach (var file in Objective.Sources.Select(source => source.File).OfType<string>())
        {
            if (Path.Combine(folder, file) is var stale && File.Exists(stale))
            {
                File.Delete(stale);
            }
        }

        foreach (var template in templates)
        {
            template.Write(folder, point);
        }

        return folder;
    }

    private Launch LaunchIn(string folder, double[] point, string name)
    {
        var filled = LaunchFor(point, name);
        var environment = new Dictionary<string, string>(filled.Variables)
        {
            ["PWD"] = folder,
            ["ISLANDS_SCRATCH"] = Path.Combine(Path.GetDirectoryName(folder)!, "scratch"),
        };
        return new Launch([Objective.ProgramIn(folder), .. filled.Words.Skip(1)], folder, environment);
    }

    /// <summary>The program and its children are gone when this returns, so nothing writes to the folder any more.</summary>
    private (ChildProcess Program, bool HasEnded) Run(
        Launch filled, string name, ProcessLogs logs, CancellationToken cancellation)
    {
        using var program = Start(filled, name);
        program.Errors.Copy += logs.AppendErrors;
        return (program, Await(program, () => logs.AppendOutput(program.Output.TakeAll()), cancellation));
    }

    /// <summary>Reads the outputs, and gives what is wrong with them, if anything.</summary>
    private string? Read(string folder, string standardOutput, ProcessLogs logs, Span<double> outputs)
    {
        var sources = Objective.Sources;
        if (logs.IsOutputCut && (sources.Count == 0 || sources.Any(source => source.File is null)))
        {
            return $"The program printed more than the limit of {ProcessLogs.LargestBytes >> 20} MB.";
        }

        if (sources.Count == 0)
        {
            var line = TextFromEnd.Lines(standardOutput).FirstOrDefault() ?? "";
            if (NumberLine.Read(Encoding.UTF8.GetBytes(line), outputs) == Outputs && !outputs.Contains(double.NaN))
            {
                return null;
            }

            if (Objective.Formulas is null)
            {
                return $"The program's last line is not an answer of {Outputs} number{(Outputs == 1 ? "" : "s")}. "
                    + "To pick numbers from a log or a file, name them under 'outputs'.";
            }

            sources = [.. Objective.Formulas.Names.Select(name => PatternSource.Labelled(name, file: null))];
        }

        var faults = new List<string>();
        for (var k = 0; k < sources.Count; k++)
        {
            if (sources[k].Read(folder, standardOutput, out outputs[k]) is { } fault)
            {
                faults.Add(fault);
            }
        }

        return faults.Count == 0 ? null : string.Join('\n', faults);
    }
}
