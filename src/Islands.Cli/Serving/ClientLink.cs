using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Text.Json;
using Islands.Runtime;

namespace Islands.Cli.Serving;

/// <summary>The client's outputs for some points, and the reason of each that failed.</summary>
internal sealed record ClientAnswer(byte[] Outputs, string?[]? Failures);

/// <summary>Sends points to the client, and matches its answers to them.</summary>
internal sealed class ClientLink(FrameStream frames, CancellationTokenSource stop)
{
    private readonly ConcurrentDictionary<long, Question> _open = [];
    private long _lastId;
    private bool _isListening;

    /// <summary>How the client broke the protocol, if it did. That stops the run as the end of its input does.</summary>
    public InputException? Fault { get; private set; }

    /// <summary>
    /// Reads on a thread of its own from now on, so that several may ask at once. Until then the one who asks reads, which spares
    /// a switch of threads for each batch.
    /// </summary>
    public void Listen()
    {
        _isListening = true;
        new Thread(ReadToEnd) { IsBackground = true }.Start();
    }

    /// <exception cref="OperationCanceledException">The run is ending, and the points do not count.</exception>
    public ClientAnswer Ask(ReadOnlySpan<double> points, int count, int outputs, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var id = Interlocked.Increment(ref _lastId);
        var question = _open[id] = new Question(count, outputs);
        frames.Write("points", id, MemoryMarshal.AsBytes(points));
        while (!_isListening && !question.Answer.Task.IsCompleted)
        {
            if (!TryReadOne())
            {
                throw new OperationCanceledException();
            }
        }

        question.Answer.Task.Wait(cancellation);
        return question.Answer.Task.Result;
    }

    private void ReadToEnd()
    {
        while (TryReadOne())
        {
        }
    }

    private bool TryReadOne()
    {
        try
        {
            if (frames.Read() is { Kind: not "stop" } frame)
            {
                Take(frame);
                return true;
            }
        }
        catch (InputException fault)
        {
            Fault = fault;
        }

        stop.Cancel();
        return false;
    }

    private void Take(ClientFrame frame)
    {
        if (frame.Kind is not ("outputs" or "failures"))
        {
            throw new InputException($"During a run the client sends 'outputs', 'failures' and 'stop', not '{frame.Kind}'.");
        }

        if (!_open.TryGetValue(frame.Id, out var question))
        {
            throw new InputException($"No points with the id {frame.Id} are waiting for their '{frame.Kind}'.");
        }

        if (frame.Kind == "failures")
        {
            question.Failures = ReadFailures(frame.Body, question.Points);
            return;
        }

        if (frame.Body.Length != question.Outputs * sizeof(double))
        {
            throw new InputException(
                $"The 'outputs' of {question.Points} points are {question.Outputs} doubles, "
                    + $"but came as {frame.Body.Length} bytes.");
        }

        _open.TryRemove(frame.Id, out _);
        question.Answer.SetResult(new ClientAnswer(frame.Body, question.Failures));
    }

    private static string?[] ReadFailures(byte[] body, int points)
    {
        try
        {
            using var document = JsonDocument.Parse(body);
            string?[] reasons = [.. document.RootElement.EnumerateArray().Select(reason => reason.GetString())];
            return reasons.Length == points ? reasons : throw new JsonException();
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            throw new InputException($"'failures' must be a JSON list with a text or null for each of the {points} points.");
        }
    }

    private sealed record Question(int Points, int Outputs)
    {
        public TaskCompletionSource<ClientAnswer> Answer { get; } = new();

        public string?[]? Failures { get; set; }
    }
}
