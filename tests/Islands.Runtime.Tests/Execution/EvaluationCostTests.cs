using Islands.Runtime.Execution.Dispatch;

namespace Islands.Runtime.Tests.Execution;

public sealed class EvaluationCostTests
{
    [Theory]
    [InlineData(5e-5, 0.01, true)]
    [InlineData(0.01, 0.01, false)]
    [InlineData(5e-5, 60, false)]
    public void A_busy_machine_does_not_make_a_quick_objective_slow(double once, double otherwise, bool isQuick)
    {
        var cost = EvaluationCost.Unknown.After(1, otherwise).After(1, once);
        for (var i = 0; i < 100; i++)
        {
            cost = cost.After(1, otherwise);
        }

        Assert.Equal(isQuick, cost.IsQuickWhenUndisturbed);
    }
}
