using Islands.Runtime.Cluster;
using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Tests.Cluster;

public class ChannelTests
{
    private const int AkkaFrameLimit = 128_000;

    [Theory]
    [InlineData(1, 0.0)]
    [InlineData(2, 0.05)]
    [InlineData(3, 0.4)]
    public void Messages_of_any_size_arrive_once_and_in_order_although_frames_are_lost_and_repeated(int seed, double faults)
    {
        var random = new Random(seed);
        var (a, b) = (new NodeId("a", 1), new NodeId("b", 2));
        Queue<Frame> toA = [], toB = [];
        Channel sender = new(a, b, toB.Enqueue), receiver = new(b, a, toA.Enqueue);
        var sent = Enumerable.Range(0, 60).Select(_ => new byte[1 + random.Next(1 << random.Next(21))]).ToList();
        sent.ForEach(random.NextBytes);
        sent.ForEach(message => sender.Enqueue(message, mayWait: random.Next(2) == 0));
        var received = new List<byte[]>();

        for (var round = 0; round < 100_000 && (received.Count < sent.Count || sender.IsBusy); round++)
        {
            Carry(sender, toB, receiver);
            Carry(receiver, toA, sender);
        }

        Assert.Equal(sent.Count, received.Count);
        Assert.All(sent.Zip(received), pair => Assert.True(pair.First.AsSpan().SequenceEqual(pair.Second)));
        Assert.False(sender.IsBusy);

        void Carry(Channel from, Queue<Frame> frames, Channel to)
        {
            from.Flush();
            from.Tick();
            while (frames.TryDequeue(out var frame))
            {
                Assert.InRange(frame.Bytes.Length, 0, AkkaFrameLimit - 1000);
                for (var copies = random.NextDouble() < faults ? 2 * random.Next(2) : 1; copies > 0; copies--)
                {
                    received.AddRange(to.Receive(frame));
                }
            }
        }
    }

    [Fact]
    public void A_message_that_may_wait_shares_the_next_frame_or_leaves_at_the_next_tick()
    {
        var (a, b) = (new NodeId("a", 1), new NodeId("b", 2));
        Queue<Frame> frames = [];
        Channel sender = new(a, b, frames.Enqueue), receiver = new(b, a, _ => { });

        sender.Enqueue([1], mayWait: true);
        sender.Flush();
        Assert.Empty(frames);
        Assert.True(sender.IsBusy);

        sender.Enqueue([2], mayWait: false);
        sender.Flush();
        Assert.Equal([[1], [2]], receiver.Receive(frames.Dequeue()));

        sender.Enqueue([3], mayWait: true);
        sender.Tick();
        Assert.Equal([[3]], receiver.Receive(Assert.Single(frames)));
    }
}
