using System.Globalization;

namespace Islands.Benchmarks.Peers;

internal enum VectorWidth
{
    Avx512,
    Avx2,
}

/// <summary>Another optimiser. Its driver times the search alone, and prints processor nanoseconds an evaluation.</summary>
internal abstract record Rival(string Name)
{
    /// <summary>How many times as fast we mean to be.</summary>
    public double? Goal { get; init; }

    /// <summary>Whether it is built for each width. Debian's packages are the same at both.</summary>
    public virtual bool DependsOnWidth => false;

    public abstract double Measure(Toolchain toolchain, VectorWidth width);

    protected static double Read(params string[] command) =>
        double.Parse(
            Shell.Run(command, ("OMP_NUM_THREADS", "1"), ("OPENBLAS_NUM_THREADS", "1")).Output, CultureInfo.InvariantCulture);
}

internal sealed record Pagmo(string Algorithm, string Function, int Dimension, int Evaluations) : Rival($"pagmo {Algorithm}")
{
    public override double Measure(Toolchain toolchain, VectorWidth width) =>
        Read(toolchain.Pagmo(), Algorithm, Function, $"{Dimension}", $"{Evaluations}");
}

internal sealed record Floor() : Rival("floor_de.cpp")
{
    public override bool DependsOnWidth => true;

    public override double Measure(Toolchain toolchain, VectorWidth width) => Read(toolchain.Floor(width), "5000000");
}

internal sealed record Scipy() : Rival("SciPy, vectorised")
{
    public override double Measure(Toolchain toolchain, VectorWidth width) =>
        Read(toolchain.Python(), Toolchain.Driver("scipy_de.py"), "20000");
}

/// <summary>A figure from this kind of machine whose program is not at hand.</summary>
internal sealed record Recorded(string Name, double Nanoseconds) : Rival(Name)
{
    public override double Measure(Toolchain toolchain, VectorWidth width) => Nanoseconds;
}
