using Islands.Core.Objectives;
using Islands.Core.Search;
using Islands.Problems.Fitting;
using Islands.Problems.Programs;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Jobs;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Execution.Dispatch;

/// <summary>Stores the working folders of a simulator's evaluations, as the job's <c>keep</c> asks.</summary>
internal sealed class KeptFolders
{
    private const int MostFailed = 100;
    private const int MostFolders = 10_000;
    private const long MostBytes = 1 << 30;

    private readonly Job _job;
    private readonly IDispatchOwner _owner;
    private readonly Keep _keep;

    /// <summary>The best first. The key of one that was stored before this supervisor began is not known.</summary>
    private readonly List<(Score Score, EvaluationKey? Key)> _leaders = [];

    /// <summary>With a noisy objective, the points that were evaluated, and the latest of them that were repeated.</summary>
    private readonly HashSet<ulong> _seen = [];
    private readonly Queue<ulong> _repeated = new();
    private int _failed;
    private int _folders;
    private long _bytes;

    public KeptFolders(Job job, StoredRun run, IDispatchOwner owner)
    {
        _job = job;
        _owner = owner;
        _keep = (ResidualObjective.SourceOf(job.Objective) as ProgramObjective)?.Options.Keep ?? Keep.None;
        var leaders = run.Store.All(run.Id, RecordKind.LeadingFolder).Select(record => KeptFolder.Unpack(record).Score);
        _leaders.AddRange(leaders.Order().Select(score => (score, (EvaluationKey?)null)));
        foreach (var (position, bytes) in run.Store.Sizes(run.Id, RecordKind.Folder))
        {
            Count(isFailed: position == 1, bytes);
        }
    }

    private bool HasRoom => _folders < MostFolders && _bytes < MostBytes;

    private bool WantsAll => _keep.HasFlag(Keep.All) && HasRoom;

    private bool WantsFailed => WantsAll || (_keep.HasFlag(Keep.Failed) && HasRoom && _failed < MostFailed);

    private bool WantsBest => _keep.HasFlag(Keep.Best) && _job.Spec.Problem.Objectives == 1;

    /// <summary>What a point must beat to be among the leaders.</summary>
    private Score Bar
    {
        get
        {
            if (!WantsBest)
            {
                return new Score(double.NegativeInfinity, 0);
            }

            return _leaders.Count < KeptFolder.Leaders ? Score.Failed : _leaders[^1].Score;
        }
    }

    /// <summary>The order for a worker, with the evaluations' names and the folders to send back.</summary>
    public Work WorkFor(Assignment assignment)
    {
        if (ResidualObjective.SourceOf(_job.Objective) is not ProgramObjective { Options.Protocol: not Protocol.Lines })
        {
            return new Work(assignment.Points);
        }

        var bar = assignment.Keys.Any(IsNewlyRepeated) ? Score.Failed : Bar;
        return new Work(assignment.Points) { Folders = new([.. assignment.Keys.Select(NameOf)], bar, WantsFailed, WantsAll) };
    }

    /// <summary>Called before the values are stored, so that no value that is safe has lost its folder.</summary>
    public void OnWorked(Assignment assignment, Worked worked)
    {
        var problem = _job.Spec.Problem;
        foreach (var (i, archive) in (worked.Archives ?? []).Index().Where(entry => entry.Item is not null))
        {
            var key = assignment.Keys[i];
            var score = problem.ScoreOf(worked.Outputs.AsSpan(i * problem.Outputs, problem.Outputs));
            var x = assignment.Points.AsSpan(i * problem.Variables.Count, problem.Variables.Count).ToArray();
            var folder = new KeptFolder(NameOf(key), score, x, archive!);
            if (!score.IsFailed && IsNewlyRepeated(key))
            {
                StoreRepeated(folder, key);
            }
            else if (TryLead(score, key))
            {
                _ = _owner.SendAhead(RecordKind.LeadingFolder, folder.Rank, folder.Pack());
            }

            if (score.IsFailed ? WantsFailed : WantsAll)
            {
                Store(folder);
            }
        }

        if (WantsBest && problem.IsNoisy)
        {
            _seen.UnionWith(assignment.Keys.Select(key => key.Point));
        }
    }

    private bool IsNewlyRepeated(EvaluationKey key) => _seen.Contains(key.Point) && !_repeated.Contains(key.Point);

    /// <summary>A noisy run ends by repeating its answer, so its latest repeats rank before any lucky single value.</summary>
    private void StoreRepeated(KeptFolder folder, EvaluationKey key)
    {
        _ = _owner.SendAhead(RecordKind.LeadingFolder, 0, folder.Pack());
        _repeated.Enqueue(key.Point);
        if (_repeated.Count > KeptFolder.Leaders)
        {
            _repeated.Dequeue();
        }
    }

    /// <summary>The island, and the number that the exported evaluations give it there.</summary>
    private string NameOf(EvaluationKey key)
    {
        const int LongestStem = 60;
        var island = _job.Spec.Solver.Islands[key.Island].Name;
        var isSafe = island.Length <= LongestStem && island.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_');
        return $"{(isSafe ? island : $"island.{key.Island + 1}")}.{key.Number + 1}";
    }

    private bool TryLead(Score score, EvaluationKey key)
    {
        // Of equal points an island reports its first, so the later ones of a plateau need not crowd out other islands'.
        var isLateTie = _leaders.Exists(
            leader => leader.Score == score && leader.Key?.Island == key.Island && leader.Key?.Number < key.Number);
        if (isLateTie || score >= Bar)
        {
            return false;
        }

        _leaders.Insert(_leaders.Count(leader => leader.Score <= score), (score, key));
        if (_leaders.Count > KeptFolder.Leaders)
        {
            _leaders.RemoveAt(KeptFolder.Leaders);
        }

        return true;
    }

    private void Store(KeptFolder folder)
    {
        var body = folder.Pack();
        _ = _owner.SendAhead(RecordKind.Folder, folder.Score.IsFailed ? 1 : 0, body);
        Count(folder.Score.IsFailed, body.Length);
        if (!HasRoom)
        {
            _owner.Note($"The kept folders have reached the cap of {MostFolders} or {MostBytes >> 30} GB. Only best/ goes on.");
        }
        else if (!WantsFailed)
        {
            _owner.Note($"The folders of {MostFailed} failed evaluations are kept, which is the cap.");
        }
    }

    private void Count(bool isFailed, long bytes)
    {
        _folders++;
        _failed += isFailed ? 1 : 0;
        _bytes += bytes;
    }
}
