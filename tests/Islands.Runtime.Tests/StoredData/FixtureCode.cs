namespace Islands.Runtime.Tests.StoredData;

/// <summary>The user's code that the fixtures were made with. It must never change, since their digests depend on it.</summary>
internal static class FixtureCode
{
    public static IReadOnlyList<CustomAlgorithm> Algorithms { get; } =
    [
        CustomAlgorithm.From("climber", island => new Climber(island)),
        CustomAlgorithm.FromLnr("drift", () => new Drift()),
    ];

    /// <summary>
    /// A rippled bowl for each objective, which fails near one bound, and then the constraints. It is plain arithmetic, and so
    /// gives the same bits as the Python program in the stored jobs.
    /// </summary>
    public static double[] Model(double[] x, int objectives, int constraints)
    {
        var outputs = new double[objectives + constraints];
        for (var k = 0; k < objectives; k++)
        {
            var total = 0.0;
            for (var i = 0; i < x.Length; i++)
            {
                var d = x[i] - (0.7 * k) - (0.3 * i);
                total += ((i + 1) * d * d) + (3 * Math.Abs(d - Math.Floor(d + 0.5)));
            }

            outputs[k] = x[0] > 4.9 ? double.NaN : total;
        }

        outputs.AsSpan(objectives).Fill(1.5 - x[0] - x[1]);
        return outputs;
    }

    /// <summary>The program that stored the fixture 'library'.</summary>
    public static OptimizationResult Minimize(string folder, Action onCall, CancellationToken cancellation)
    {
        var options = new OptimizerOptions
        {
            Evaluations = 1500,
            Seed = 7,
            Workers = 1,
            Folder = folder,
            Algorithms = Algorithms,
            Settings = "{ islands: [climber, drift, cmaes], migration: { every: 40 }, record: all, checkpoint_every: 100ms }",
        };
        return Optimizer.Minimize(Evaluate, DecisionVariable.Box(3, -5, 5), options, null, cancellation);

        double Evaluate(double[] x)
        {
            onCall();
            return Model(x, 1, 0)[0];
        }
    }

    private sealed class Climber(IslandContext island) : IIslandAlgorithm
    {
        private ScoredPoint _best = new(new double[island.Dimension], double.PositiveInfinity, double.PositiveInfinity);
        private double _step = 2;

        public IReadOnlyList<double[]> Ask() =>
        [
            .. Enumerable.Range(0, island.Population)
                .Select(_ => Array.ConvertAll(_best.X, value => value + (_step * island.NextNormal()))),
        ];

        public void Tell(IReadOnlyList<ScoredPoint> points)
        {
            var hasImproved = false;
            foreach (var point in points)
            {
                hasImproved |= Admit(point);
            }

            _step *= hasImproved ? 1.1 : 0.7;
        }

        public bool Admit(ScoredPoint migrant)
        {
            var isBetter = migrant.IsBetterThan(_best);
            _best = isBetter ? migrant : _best;
            return isBetter;
        }

        public void Save(BinaryWriter writer) => Array.ForEach([_step, .. _best.X, _best.Value, _best.Violation], writer.Write);

        public void Restore(BinaryReader reader)
        {
            _step = reader.ReadDouble();
            _best = new(Array.ConvertAll(_best.X, _ => reader.ReadDouble()), reader.ReadDouble(), reader.ReadDouble());
        }
    }

    private sealed class Drift : LnrRule
    {
        private int _calls;

        public override void DrawA(Random random, Span<double> a) => a[0] = 1.5 * random.NextDouble();

        public override void WriteC(LnrSwarm swarm, int point, Span<double> c) => c.Fill(1.0 / ++_calls);

        public override void Save(BinaryWriter writer) => writer.Write(_calls);

        public override void Restore(BinaryReader reader) => _calls = reader.ReadInt32();
    }
}
