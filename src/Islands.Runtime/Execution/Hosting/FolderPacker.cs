using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Execution.Hosting;

/// <summary>Packs the folders of this node's evaluations that the run may want to keep.</summary>
internal sealed class FolderPacker(Action<string> warn)
{
    private bool _hasWarned;

    /// <summary>Null if the folder is not wanted.</summary>
    public byte[]? Pack(Problem problem, string folder, string name, Evaluation evaluation, FolderOrder order)
    {
        var score = problem.ScoreOf(evaluation.Outputs);
        if (!(score.IsFailed ? order.WantsFailed : order.WantsAll || score < order.Bar))
        {
            return null;
        }

        try
        {
            var (archive, isWhole) = FolderArchive.Of(folder, leftOut => EvaluationJson.Note(problem, name, evaluation, leftOut));
            if (!isWhole && !Interlocked.Exchange(ref _hasWarned, true))
            {
                warn($"A kept folder holds at most {FolderArchive.LargestBytes >> 20} MB, so some files are left out. "
                    + "Its islands.json lists them.");
            }

            return archive;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            warn($"The folder of an evaluation could not be kept: {fault.Message}");
            return null;
        }
    }
}
