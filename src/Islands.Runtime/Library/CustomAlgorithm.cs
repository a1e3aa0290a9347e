using Islands.Core.Algorithms;
using Islands.Runtime.UserCode.Adapters;

namespace Islands;

/// <summary>
/// An algorithm of your own, for one objective, under the name that <c>islands</c> uses for it. Its islands take the keys that
/// all do: <c>name</c>, <c>count</c>, <c>population</c> (20 by default), <c>restart</c> and <c>repair</c>.
/// </summary>
public sealed class CustomAlgorithm
{
    private CustomAlgorithm(IslandOptions defaults) => Defaults = defaults;

    /// <summary>What <c>islands</c> calls it.</summary>
    public string Name => Defaults.AlgorithmName;

    internal IslandOptions Defaults { get; }

    /// <summary>Any algorithm that can be asked for points and told their scores.</summary>
    /// <param name="name">What <c>islands</c> calls it. No built-in algorithm may have that name.</param>
    /// <param name="create">Makes a new instance: for each island, at each restart, and before each restore.</param>
    public static CustomAlgorithm From(string name, Func<IslandContext, IIslandAlgorithm> create)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(create);
        return new(new SuppliedAlgorithmOptions(name, create));
    }

    /// <summary>The LNR framework with your parts. Its islands also take <c>covariance</c> and <c>refresh</c>.</summary>
    /// <param name="name">What <c>islands</c> calls it. No built-in algorithm may have that name.</param>
    /// <param name="create">Makes a new instance: for each island, at each restart, and before each restore.</param>
    public static CustomAlgorithm FromLnr(string name, Func<LnrRule> create)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(create);
        return new(new SuppliedLnrOptions(name, create));
    }
}
