using Akka.Actor;
using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Execution.Actors;

/// <summary>
/// An actor whose longer procedures read as async methods. Their continuations arrive as messages, so they run between the
/// actor's other messages, never beside them, and end with the actor.
/// </summary>
internal abstract class FlowActor : UntypedActor
{
    private readonly MailboxContext _flowContext;
    private readonly List<(Func<bool> Condition, TaskCompletionSource Met)> _waiting = [];
    private readonly HashSet<Request> _unanswered = new(ReferenceEqualityComparer.Instance);
    private readonly List<string> _names = [];

    protected FlowActor(MessageRouter router) => (Router, _flowContext) = (router, new MailboxContext(Self));

    protected MessageRouter Router { get; }

    protected virtual void OnMessage(object message) => Unhandled(message);

    protected virtual Task<IMessage> AnswerAsync(IMessage request) =>
        throw new InvalidOperationException($"{GetType().Name} does not answer {request.GetType().Name}.");

    protected Contact Register(string name)
    {
        _names.Add(name);
        return Router.Register(name, Self);
    }

    /// <summary>Starts a flow as the actor's next message. The flow must deal with its own exceptions.</summary>
    protected void Begin(Func<Task> flow) => _flowContext.Post(_ => flow(), null);

    /// <summary>Waits until a condition, which is tested after every message, holds. False if the time ran out first.</summary>
    protected async Task<bool> Until(Func<bool> condition, TimeSpan? limit = null)
    {
        if (condition())
        {
            return true;
        }

        var entry = (condition, Met: new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        _waiting.Add(entry);

        // A timer cannot be set for more than 49 days; whoever waits that long asks again.
        var wait = limit is { } time ? TimeSpan.FromDays(Math.Clamp(time.TotalDays, 0, 40)) : Timeout.InfiniteTimeSpan;
        await entry.Met.Task.WaitAsync(wait)
            .ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);
        _waiting.Remove(entry);
        return entry.Met.Task.IsCompleted;
    }

    protected sealed override void OnReceive(object message)
    {
        var outer = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(_flowContext);
        try
        {
            switch (message)
            {
                case Continuation continuation:
                    continuation.Callback(continuation.State);
                    break;
                case Request request:
                    _ = ServeAsync(request);
                    break;
                default:
                    OnMessage(message);
                    break;
            }

            foreach (var (condition, met) in _waiting)
            {
                if (condition())
                {
                    met.TrySetResult();
                }
            }
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(outer);
        }
    }

    protected override void PostStop()
    {
        _names.ForEach(name => Router.Unregister(name, Self));
        foreach (var request in _unanswered)
        {
            request.Answer.TrySetResult(Request.Unanswered);
        }
    }

    private async Task ServeAsync(Request request)
    {
        _unanswered.Add(request);
        try
        {
            request.Answer.TrySetResult(await AnswerAsync(request.Body));
        }
        catch (Exception fault)
        {
            request.Answer.TrySetResult(Refusal.Of(fault));
        }

        _unanswered.Remove(request);
    }

    private sealed record Continuation(SendOrPostCallback Callback, object? State);

    private sealed class MailboxContext(IActorRef actor) : SynchronizationContext
    {
        public override void Post(SendOrPostCallback d, object? state) =>
            actor.Tell(new Continuation(d, state), ActorRefs.NoSender);
    }
}
