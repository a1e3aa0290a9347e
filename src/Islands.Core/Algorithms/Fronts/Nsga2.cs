using Islands.Core.Algorithms.Demho;
using Islands.Core.Migration;
using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Fronts;

/// <summary>
/// NSGA-II (Deb, Pratap, Agarwal and Meyarivan, 2002). Parents win tournaments of two, and the best fronts of parents and
/// children survive. Migrants join the members, and face the selection before the next children are made.
/// </summary>
internal sealed class Nsga2 : Algorithm
{
    private readonly Nsga2Options _options;
    private readonly int _size;
    private readonly Variation _variation;
    private readonly SurvivorSelection _selection;
    private readonly FrontSorter _sorter;
    private readonly ObjectiveColumns _front;
    private readonly Indicator _indicator;
    private readonly Block _twin;
    private readonly int[] _finite;
    private readonly double[] _worth;
    private readonly double[] _worthInFront;

    public Nsga2(Nsga2Options options, SearchContext context)
        : base(context)
    {
        _options = options;
        _size = options.PopulationSize(Space);
        _variation = new Variation(Space, Random);
        _selection = new SurvivorSelection(
            new DemhoOptions { Indicator = options.Indicator, Removal = options.Removal }, Space, 2 * _size);
        _sorter = new FrontSorter(Space.Objectives, _size);
        _front = new ObjectiveColumns(Space.Objectives, _size);
        _indicator = Indicator.Of(options.Indicator, _front, _size);
        _twin = new Block(1, Space.Dimension);
        _finite = new int[_size];
        _worth = new double[_size];
        _worthInFront = new double[_size];
    }

    public override void Ask(Population batch, double progress)
    {
        if (Members.Count == 0)
        {
            AskUniform(batch, _size);
            return;
        }

        Select();
        MeasureWorth();
        batch.Resize(_size);
        for (var i = 0; i < _size; i += 2)
        {
            Breed(batch[i], i + 1 < _size ? batch[i + 1] : _twin[0]);
        }
    }

    public override void Tell(Population batch)
    {
        // A child that came out as its parent would take two places.
        var isFirst = Members.Count == 0;
        for (var i = 0; i < batch.Count; i++)
        {
            if (isFirst || !Immigration.Holds(Members, batch, i))
            {
                Members.Add(batch, i);
            }
        }

        Select();
    }

    public override bool Admit(Population migrants, int index)
    {
        if (Immigration.Holds(Members, migrants, index) || IsDominated(migrants, index))
        {
            return false;
        }

        Members.Add(migrants, index);
        if (Members.Count == 2 * _size)
        {
            Select();
        }

        return true;
    }

    protected override void PersistSearch(StateCodec state)
    {
    }

    private bool IsDominated(Population points, int index)
    {
        for (var i = 0; i < Members.Count; i++)
        {
            if (Dominance.Compare(Members, i, points, index) < 0)
            {
                return true;
            }
        }

        return false;
    }

    private void Select()
    {
        var survives = _selection.Choose(Members, _size);
        for (var i = survives.Length - 1; i >= 0; i--)
        {
            if (!survives[i])
            {
                Members.RemoveAt(i);
            }
        }
    }

    /// <summary>Each member's worth to its own front.</summary>
    private void MeasureWorth()
    {
        Array.Clear(_worth);
        var count = 0;
        for (var i = 0; i < Members.Count; i++)
        {
            _finite[count] = i;
            count += Members.Objectives!.Values(i).Contains(double.PositiveInfinity) ? 0 : 1;
        }

        _sorter.Load(Members.Objectives!, _finite.AsSpan(0, count));
        for (var front = _sorter.NextFront(); !front.IsEmpty; front = _sorter.NextFront())
        {
            _front.Load(Members.Objectives!, front);
            _indicator.Measure(_worthInFront.AsSpan(0, front.Length));
            for (var k = 0; k < front.Length; k++)
            {
                _worth[front[k]] = _worthInFront[k];
            }
        }
    }

    private int Tournament()
    {
        var first = Random.Next(Members.Count);
        var second = Random.Next(Members.Count);
        var order = Dominance.Compare(Members, first, Members, second);
        return order < 0 || (order == 0 && _worth[first] >= _worth[second]) ? first : second;
    }

    private void Breed(Span<double> first, Span<double> second)
    {
        var mother = Members[Tournament()];
        var father = Members[Tournament()];
        mother.CopyTo(first);
        father.CopyTo(second);
        if (Random.NextDouble() < _options.Crossover)
        {
            _variation.Cross(first, second, _options.CrossoverIndex);
        }

        _variation.Mutate(first, _options.MutationIndex);
        _variation.Mutate(second, _options.MutationIndex);
        Context.Repair.Apply(first, mother);
        Context.Repair.Apply(second, father);
    }
}
