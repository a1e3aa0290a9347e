using Islands.Core.Numerics;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Demho;

/// <summary>
/// The donors of a generation's trials, and the batches in which the trials can be evaluated. Replacement is immediate, so a
/// trial has to wait for the trials of those of its donors that come before it, and for no others.
/// </summary>
internal sealed class TrialBatches(int size)
{
    private const int Donors = 3;

    private readonly int[] _donors = new int[Donors * size];
    private readonly int[] _batchOf = new int[size];
    private readonly int[] _targets = new int[size];
    private int _batch;
    private int _count;

    /// <summary>The members whose trials make the present batch, in order. There are none between generations.</summary>
    public ReadOnlySpan<int> Targets => _targets.AsSpan(0, _count);

    public ReadOnlySpan<int> DonorsOf(int target) => _donors.AsSpan(Donors * target, Donors);

    public void Plan(RandomStream random)
    {
        for (var i = 0; i < _batchOf.Length; i++)
        {
            var donors = _donors.AsSpan(Donors * i, Donors);
            _batchOf[i] = 0;
            for (var d = 0; d < Donors; d++)
            {
                int donor;
                do
                {
                    donor = random.Next(_batchOf.Length);
                }
                while (donor == i || donors[..d].Contains(donor));

                donors[d] = donor;
                _batchOf[i] = donor < i ? Math.Max(_batchOf[i], _batchOf[donor] + 1) : _batchOf[i];
            }
        }

        _batch = -1;
        Advance();
    }

    public void Advance()
    {
        var batch = ++_batch;
        var count = 0;
        for (var i = 0; i < _batchOf.Length; i++)
        {
            _targets[count] = i;
            count += _batchOf[i] == batch ? 1 : 0;
        }

        _count = count;
    }

    public void Persist(StateCodec state)
    {
        state.Sync(ref _batch);
        state.SyncIndex(ref _count, _targets.Length);
        state.Sync(_targets.AsSpan(0, _count));
        state.Sync(_donors.AsSpan());
        state.Sync(_batchOf.AsSpan());
    }
}
