using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Execution.Actors;

/// <summary>Lets others ask a function that never waits.</summary>
internal sealed class Responder(MessageRouter router, Func<IMessage, IMessage> answer) : FlowActor(router)
{
    protected override Task<IMessage> AnswerAsync(IMessage request) => Task.FromResult(answer(request));
}
