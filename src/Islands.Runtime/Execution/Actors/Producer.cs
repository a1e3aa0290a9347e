using Akka.Actor;

namespace Islands.Runtime.Execution.Actors;

/// <summary>
/// Makes an actor from a plain delegate. <c>Props.Create</c> compiles an expression for every argument, which is slow.
/// </summary>
internal sealed class Producer<T>(Func<T> create) : IIndirectActorProducer
    where T : ActorBase
{
    public Type ActorType => typeof(T);

    public ActorBase Produce() => create();

    public void Release(ActorBase actor)
    {
    }
}

internal static class Producer
{
    public static Props Of<T>(Func<T> create)
        where T : ActorBase => Props.CreateBy(new Producer<T>(create));
}
