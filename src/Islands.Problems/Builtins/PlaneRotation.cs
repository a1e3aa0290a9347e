using System.Runtime.CompilerServices;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Problems.Builtins;

/// <summary>z = R (x - centre) + centre, where R turns by one angle in each plane of two axes in turn (Koguma, 2014).</summary>
internal sealed class PlaneRotation
{
    private readonly Block _columns;
    private readonly Block _centre;

    public PlaneRotation(double angle, double[] centre)
    {
        var n = centre.Length;
        _centre = new Block(1, n);
        centre.CopyTo(_centre[0]);
        _columns = new Block(n, n);
        for (var i = 0; i < n; i++)
        {
            _columns[i][i] = 1;
        }

        var (sin, cos) = (Elementary.Sin(angle), Elementary.Cos(angle));
        for (var i = 0; i < n; i++)
        {
            var left = Lanes.Of(_columns[i]);
            for (var j = i + 1; j < n; j++)
            {
                var right = Lanes.Of(_columns[j]);
                for (var k = 0; k < left.Length; k++)
                {
                    (left[k], right[k]) = ((left[k] * cos) + (right[k] * sin), (right[k] * cos) - (left[k] * sin));
                }
            }
        }
    }

    public double this[int row, int column] => _columns[column][row];

    public IEvaluator Before(IEvaluator function) => new Evaluator(this, function);

    /// <summary>Four points at a time, which share each load of R and keep four sums in flight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Turn(Block offsets, Block turned, int first)
    {
        var centre = Lanes.Of(_centre[0]);
        var matrix = Lanes.Of(_columns.Slice(0, _columns.Columns));
        ReadOnlySpan<double> a = offsets.Values(0), b = offsets.Values(1), c = offsets.Values(2), d = offsets.Values(3);
        for (var k = 0; k < centre.Length; k++)
        {
            V za = V.Zero, zb = V.Zero, zc = V.Zero, zd = V.Zero;
            for (var j = 0; j < a.Length; j++)
            {
                var column = matrix[(j * centre.Length) + k];
                za = Lanes.Fma(column, Lanes.All(a[j]), za);
                zb = Lanes.Fma(column, Lanes.All(b[j]), zb);
                zc = Lanes.Fma(column, Lanes.All(c[j]), zc);
                zd = Lanes.Fma(column, Lanes.All(d[j]), zd);
            }

            Lanes.Of(turned[first])[k] = za + centre[k];
            Lanes.Of(turned[first + 1])[k] = zb + centre[k];
            Lanes.Of(turned[first + 2])[k] = zc + centre[k];
            Lanes.Of(turned[first + 3])[k] = zd + centre[k];
        }
    }

    private sealed class Evaluator(PlaneRotation rotation, IEvaluator function) : IEvaluator
    {
        private const int Group = 4;

        private readonly Block _offsets = new(Group, rotation._centre.Columns);
        private readonly Block _turned = new(Lanes.Width, rotation._centre.Columns);

        public void Evaluate(Block points, int first, int count, Span<double> outputs)
        {
            for (var done = 0; done < count; done += Lanes.Width)
            {
                var used = Math.Min(Lanes.Width, count - done);
                for (var group = 0; group < used; group += Group)
                {
                    for (var i = 0; i < Math.Min(Group, used - group); i++)
                    {
                        points[first + done + group + i].CopyTo(_offsets[i]);
                        Rows.AddScaled(_offsets[i], -1, rotation._centre[0]);
                    }

                    rotation.Turn(_offsets, _turned, group);
                }

                function.Evaluate(_turned, 0, used, outputs[done..]);
            }
        }
    }
}
