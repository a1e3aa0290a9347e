using Islands.Runtime;
using Islands.Runtime.Jobs;
using Islands.Runtime.Jobs.Documents;
using Islands.Runtime.Storage;
using Islands.Runtime.Studies;

namespace Islands.Cli.Reproduction;

/// <summary>Where an experiment is run: a copy of each study file, beside that study's own folder.</summary>
/// <param name="experiment">What to run.</param>
/// <param name="path">The folder.</param>
/// <param name="runs">In place of the files' own number.</param>
/// <param name="data">The folder of the CEC 2015 data, for the studies that need it.</param>
internal sealed class ExperimentFolder(Experiment experiment, string path, long? runs, string? data)
{
    /// <exception cref="InputException">The study needs data that is not there.</exception>
    public Study Read(string name)
    {
        var faults = new Faults();
        var text = experiment.TextOf(name);
        List<string> overrides = runs is null ? [] : [$"runs={runs}"];
        if (text.Contains("builtin: cec2015", StringComparison.Ordinal))
        {
            overrides.Add(Directory.Exists(data) ? $"problems.0.data={Path.GetFullPath(data)}" : throw MissingData());
        }

        var root = Overrides.Apply(Document.Parse(text, $"{experiment.Name}/{name}.yaml", faults), overrides, faults);
        return StudyReader.Read(root, JobFolder.Holding(FileOf(name)), seed: null, faults);
    }

    /// <summary>
    /// Makes the study's folder, or opens the one that an earlier call left, so that finished runs are not repeated.
    /// </summary>
    /// <exception cref="InputException">The folder holds another study.</exception>
    public RunFolder Open(string name, Study study)
    {
        var place = Path.Combine(path, name);
        var folder = RunFolder.ExistsAt(place) ? RunFolder.OpenToResume(place) : RunFolder.Create(place, study.Submission);
        try
        {
            if (folder.Run.Submission.Text != study.Submission.Text)
            {
                throw new InputException(
                    $"{place} holds another experiment, or this one with other --runs or --data. "
                    + "Repeat those, or choose another --out.");
            }

            if (!File.Exists(FileOf(name)))
            {
                File.WriteAllText(FileOf(name), experiment.TextOf(name));
            }

            return folder;
        }
        catch
        {
            folder.Dispose();
            throw;
        }
    }

    private string FileOf(string name) => Path.Combine(path, $"{name}.yaml");

    private InputException MissingData() => new(data is null
        ? $"{experiment.Name} needs the input_data folder of the CEC 2015 learning-based suite, which its organisers publish. "
            + "Name it with --data DIR."
        : $"--data names no folder: '{data}'.");
}
