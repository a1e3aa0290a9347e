using System.Diagnostics;
using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Execution.Hosting;

/// <summary>
/// A seed's promise to back one coordinator at a time. It belongs to the process, and so outlasts a membership.
/// </summary>
/// <param name="lease">How long a promise binds.</param>
/// <param name="mayHavePromised">Whether an earlier process of this seed may have made one that still binds.</param>
internal sealed class LeaseGrantor(TimeSpan lease, bool mayHavePromised)
{
    public const string Name = "lease";

    private readonly Lock _gate = new();
    private readonly HashSet<NodeId> _former = [];
    private NodeId? _holder;
    private long? _grantedAt = mayHavePromised ? Stopwatch.GetTimestamp() : null;

    public IMessage Answer(IMessage request)
    {
        lock (_gate)
        {
            if (request is ReleaseLease release)
            {
                _former.Add(release.Coordinator);
                _grantedAt = release.Coordinator == _holder ? null : _grantedAt;
                return Done.Instance;
            }

            // A coordinator that has had a successor knows nothing of what that one did, so it is never backed again.
            var asker = ((RenewLease)request).Coordinator;
            if (_former.Contains(asker) || (asker != _holder && _grantedAt is { } at && Stopwatch.GetElapsedTime(at) < lease))
            {
                return new Refusal(RefusalKind.Unavailable, "Another coordinator has the lease.");
            }

            if (_holder is not null && asker != _holder)
            {
                _former.Add(_holder);
            }

            (_holder, _grantedAt) = (asker, Stopwatch.GetTimestamp());
            return Done.Instance;
        }
    }
}
