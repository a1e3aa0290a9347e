using System.Diagnostics;
using Islands.Core.Numerics;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Studies;

namespace Islands.Runtime.Execution.Hosting;

/// <summary>A study on one node. It makes whole runs, and evaluates the points that slow runs on any node share out.</summary>
internal sealed class StudyHost(NodeServices node, IStudyRuns study, WorkerPool workers, Contact supervisor)
{
    private volatile bool _areWorkersSpare;

    public async Task<IMessage> AnswerAsync(IMessage request)
    {
        switch (request)
        {
            case MakeRow row:
                return new Row(await MakeRowAsync(row.Index));
            case RowWork work:
                return await node.Evaluation.Run(() => workers.Use(slot => Evaluate(work, slot)));
            default:
                _areWorkersSpare = true;
                return Done.Instance;
        }
    }

    private async Task<byte[]> MakeRowAsync(int index)
    {
        var run = study.Open(index);
        var row = await node.Evaluation.Run(() => workers.Use(slot =>
        {
            // A run starts a worker of its own in this slot's folder.
            slot.End();
            return run.RunAlone(slot.Site, () => _areWorkersSpare, workers.Closing);
        }));

        // From here on it mostly waits, so it must not hold one of the workers' threads.
        return row ?? await Task.Factory.StartNew(
            () => run.Share(points => ShareAsync(new RowWork(index, run.ProblemIndex, points)), workers.Closing),
            workers.Closing, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private async Task<PointResults> ShareAsync(RowWork work)
    {
        var worked = await node.Router.Call<Worked>(supervisor, work).ConfigureAwait(false);
        return new PointResults(worked.Outputs, worked.Failures, worked.Seconds);
    }

    private Worked Evaluate(RowWork work, WorkerPool.WorkerSlot slot)
    {
        var problem = study.Problems[work.Problem];
        var width = problem.Problem.Variables.Count;
        var failures = new string?[work.Points.Length / width];
        var points = new Block(failures.Length, width);
        for (var i = 0; i < failures.Length; i++)
        {
            work.Points.AsSpan(i * width, width).CopyTo(points[i]);
        }

        var outputs = new double[failures.Length * problem.Problem.Outputs];
        var worker = slot.WorkerFor(problem.Objective);
        var started = Stopwatch.GetTimestamp();
        worker.Evaluate(points, 0, outputs, failures, workers.Closing);
        return new Worked(outputs, failures, Stopwatch.GetElapsedTime(started).TotalSeconds);
    }
}
