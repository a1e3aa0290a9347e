using Akka.Actor;
using Akka.Event;

namespace Islands.Runtime.Execution.Actors;

/// <summary>
/// Answers requests that were still in the mailbox of an actor when it stopped, so that no caller waits for ever.
/// </summary>
internal sealed class DeadLetterResponder : ReceiveActor
{
    public DeadLetterResponder()
    {
        Context.System.EventStream.Subscribe(Self, typeof(DeadLetter));
        Receive<DeadLetter>(letter =>
        {
            var answer = (letter.Message as Request)?.Answer ?? (letter.Message as Outgoing)?.Answer;
            answer?.TrySetResult(Request.Unanswered);
        });
    }
}
