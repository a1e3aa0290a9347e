using Akka.Actor;
using Akka.TestKit.Xunit;
using Islands.Core.Contracts;
using Islands.Core.Search;
using Islands.Runtime.Cluster;
using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Tests.Cluster;

public class WireTests() : TestKit(Wire.Settings)
{
    [Fact]
    public void Report_crosses_the_wire_whole()
    {
        var report = new EpochReport(1, 2, 3, 4, Tally.Empty with { Evaluations = 5 }, ulong.MaxValue)
        {
            Improvements = [new Improvement(1, new Score(-0.0, 2))],
            Failure = new Evaluation([1, 2], [double.NaN], "é"),
            Samples = [new Sample(1, 2, Score.Failed, 3, 4)],
            TargetValue = 1e-300,
        };

        var envelope = (StreamMessage)Wire.Unpack(
            Wire.Pack(new StreamMessage("name", 7, new FromIsland("placement", new Reported(report)))));

        Assert.Equivalent(report, ((Reported)((FromIsland)envelope.Body).Body).Report, strict: true);
    }

    [Fact]
    public void Type_outside_the_allow_list_is_refused_by_every_serializer()
    {
        var serialization = ((ExtendedActorSystem)Sys).Serialization;
        var hyperion = serialization.FindSerializerForType(typeof(Frame));
        var frame = new Frame(new NodeId("a", 1), 2, 3, [4], 5);

        Assert.Equivalent(frame, hyperion.FromBinary<Frame>(hyperion.ToBinary(frame)));
        Assert.ThrowsAny<Exception>(() => Wire.Unpack(Wire.Pack(new Stranger())));
        Assert.ThrowsAny<Exception>(() => hyperion.FromBinary<IMessage>(hyperion.ToBinary(new Stranger())));
        Assert.ThrowsAny<Exception>(() => serialization.Deserialize("{}"u8.ToArray(), 1, typeof(object)));
    }

    private sealed record Stranger : IMessage;
}
