using Akka.Actor;
using Akka.Dispatch;
using Akka.Event;

namespace Islands.Runtime.Cluster;

/// <summary>
/// Akka's own messages, when a profile turns them on. They go to standard error, like all that is not a result.
/// </summary>
internal sealed class AkkaLog : ReceiveActor, IRequiresMessageQueue<ILoggerMessageQueueSemantics>
{
    public AkkaLog()
    {
        Receive<InitializeLogger>(_ => Sender.Tell(new LoggerInitialized()));
        Receive<LogEvent>(entry => Console.Error.WriteLine(entry));
    }
}
