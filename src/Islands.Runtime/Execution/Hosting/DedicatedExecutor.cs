using Akka.Configuration;
using Akka.Dispatch;

namespace Islands.Runtime.Execution.Hosting;

/// <summary>
/// Runs each busy actor of a dispatcher on a thread of its own. The threads of Akka's pinned dispatcher spin after every message,
/// which takes processor time from the evaluations.
/// </summary>
internal sealed class DedicatedExecutor(Config config, IDispatcherPrerequisites prerequisites)
    : ExecutorServiceConfigurator(config, prerequisites)
{
    public override ExecutorService Produce(string id) => new Service(id);

    private sealed class Service(string id) : ExecutorService(id), IDisposable
    {
        private readonly DedicatedThreads _threads = new(id, int.MaxValue);

        public override void Execute(IRunnable run) => _threads.Enqueue(run.Run);

        public override void Shutdown() => Dispose();

        public void Dispose() => _threads.Dispose();
    }
}
