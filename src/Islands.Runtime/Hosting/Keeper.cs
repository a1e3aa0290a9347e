using Islands.Runtime.Actors;
using Islands.Runtime.Messages;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Hosting;

/// <summary>A node's store, as others reach it.</summary>
internal sealed class Keeper(Node node) : FlowActor(node.Post)
{
    public const string Name = "keeper";

    protected override Task<IMessage> AnswerAsync(IMessage request) => Transfer.With(node.Store)((IStoreRequest)request);
}
