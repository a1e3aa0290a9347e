using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Execution.Hosting;

/// <summary>A node's store, as others reach it.</summary>
internal sealed class StoreActor(NodeServices node) : FlowActor(node.Router)
{
    public const string Name = "store";

    protected override Task<IMessage> AnswerAsync(IMessage request) => Transfer.With(node.Store)((IStoreRequest)request);
}
