using Islands.Core.Objectives;
using Islands.Runtime.Studies;
using Islands.Runtime.Studies.Comparing;

namespace Islands.Runtime.Tests.Studies;

/// <summary>A folder in which a test writes a study, reads it and runs it.</summary>
public abstract class StudyFixture : IDisposable
{
    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected Study Read(string text, params string[] overrides) =>
        StudyReader.Read(Folder.Write("study.yaml", text), overrides);

    private protected byte[] Stored(Study study, int index) =>
        study.Run(index, new WorkerSite(0, Folder["scratch"], _ => { }), TestContext.Current.CancellationToken);

    private protected StudyResults Run(Study study) =>
        StudyResults.Of(Enumerable.Range(0, study.Count).Select(index => StoredRow.Decode(Stored(study, index))));

    private protected StudyResults Run(string text, params string[] overrides) => Run(Read(text, overrides));
}
