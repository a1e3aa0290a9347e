using System.Collections.Concurrent;
using Akka.Actor;
using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Execution.Actors;

/// <summary>
/// Carries messages between named actors. On one node it tells them directly; between nodes it goes through the transport. Either
/// way a message arrives once and in order, unless its node is lost, and is dropped if nobody has its name.
/// </summary>
internal sealed class MessageRouter(NodeId self)
{
    private readonly ConcurrentDictionary<string, IActorRef> _actors = new();

    public NodeId Self => self;

    /// <summary>Nobody, in a local run.</summary>
    public IActorRef Transport { get; set; } = ActorRefs.Nobody;

    public Contact Register(string name, IActorRef actor)
    {
        _actors[name] = actor;
        return new Contact(self, name);
    }

    public void Unregister(string name, IActorRef actor) => _actors.TryRemove(KeyValuePair.Create(name, actor));

    public void Send(Contact to, IMessage message)
    {
        if (to.Node != self)
        {
            Transport.Tell(new Outgoing(to, message, null), ActorRefs.NoSender);
        }
        else if (_actors.TryGetValue(to.Name, out var actor))
        {
            actor.Tell(message, ActorRefs.NoSender);
        }
    }

    /// <summary>Sends a request and waits, however long, for its answer.</summary>
    /// <exception cref="UnavailableException">The actor or its node is gone.</exception>
    public async Task<T> Call<T>(Contact to, IMessage request) => Refusal.Unwrap<T>(await Ask(to, request).ConfigureAwait(false));

    public Task<IMessage> Ask(Contact to, IMessage request, Urgency urgency = Urgency.Prompt)
    {
        var answer = new TaskCompletionSource<IMessage>(TaskCreationOptions.RunContinuationsAsynchronously);
        if (to.Node != self)
        {
            Transport.Tell(new Outgoing(to, request, answer, urgency), ActorRefs.NoSender);
        }
        else if (_actors.TryGetValue(to.Name, out var actor))
        {
            actor.Tell(new Request(request, answer), ActorRefs.NoSender);
        }
        else
        {
            answer.SetResult(Request.Unanswered);
        }

        return answer.Task;
    }
}

/// <summary>A message that expects an answer.</summary>
internal sealed record Request(IMessage Body, TaskCompletionSource<IMessage> Answer)
{
    public static readonly Refusal Unanswered = new(RefusalKind.Unavailable, "The cluster is changing its coordinator.");
}

/// <summary>A message that may wait shares the next frame to its node, or leaves within a fraction of a second.</summary>
internal enum Urgency
{
    Prompt,
    AnswerMayWait,
    BothMayWait,
}

internal sealed record Outgoing(
    Contact To, IMessage Body, TaskCompletionSource<IMessage>? Answer, Urgency Urgency = Urgency.Prompt);
