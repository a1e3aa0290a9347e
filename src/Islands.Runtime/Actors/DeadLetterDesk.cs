using Akka.Actor;
using Akka.Event;

namespace Islands.Runtime.Actors;

/// <summary>
/// Answers requests that were still in the mailbox of an actor when it stopped, so that no caller waits for ever.
/// </summary>
internal sealed class DeadLetterDesk : ReceiveActor
{
    public DeadLetterDesk()
    {
        Context.System.EventStream.Subscribe(Self, typeof(DeadLetter));
        Receive<DeadLetter>(letter =>
        {
            var answer = (letter.Message as Request)?.Answer ?? (letter.Message as Outgoing)?.Answer;
            answer?.TrySetResult(Request.Unanswered);
        });
    }
}
