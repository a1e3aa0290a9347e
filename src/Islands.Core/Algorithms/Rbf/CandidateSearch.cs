using System.Runtime.CompilerServices;
using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Rbf;

/// <summary>Searches a fitted model for the point to evaluate next. It never chooses a known point.</summary>
internal sealed class CandidateSearch
{
    /// <summary>DYCORS changes about this many coordinates at most.</summary>
    private const double MostChanged = 20;

    /// <summary>The model is trusted within this many radii on each coordinate.</summary>
    private const double TrustedRadii = 2;

    /// <summary>Candidates may miss an equality by this many radii of its typical size. The chosen one is then mended.</summary>
    private const double SlackInRadii = 0.3;

    // Our choices. They set the time that a point takes.
    private const int CandidatesPerVariable = 12;
    private const int TrialsPerVariable = 50;
    private const int LeastVariablesCounted = 3;
    private const int MostVariablesCounted = 30;

    // Our choices for the differential evolution on the model.
    private const int Members = 16;
    private const int Leaders = 4;
    private const double LeastF = 0.4;
    private const double CR = 0.9;
    private const double ShareOfJumps = 0.1;

    private readonly SearchContext _context;
    private readonly MixedSpace _geometry;
    private readonly RbfModel _model;
    private readonly KnownPoints _known;
    private readonly Population _candidates;
    private readonly Population _members;
    private readonly double[] _distances;
    private readonly double[] _steps;
    private readonly int[] _order = new int[Members];
    private readonly int _trials;
    private readonly EqualityProjection _projection;
    private double _slack;

    public CandidateSearch(SearchContext context, MixedSpace geometry, RbfModel model, KnownPoints known)
    {
        (_context, _geometry, _model, _known) = (context, geometry, model, known);
        var size = Math.Clamp(geometry.Dimension, LeastVariablesCounted, MostVariablesCounted);
        _candidates = new Population(context.Space);
        _candidates.Resize(CandidatesPerVariable * size);
        _members = new Population(context.Space);
        _members.Resize(Members);
        _distances = new double[_candidates.Count];
        _projection = new EqualityProjection(context.Space, geometry, model);
        _steps = new double[geometry.Dimension];
        _trials = TrialsPerVariable * size;
    }

    private RandomStream Random => _context.Random;

    /// <summary>
    /// The rule of DYCORS: of random candidates around the centre, the best by a weighted sum of the prediction and the nearness
    /// to known points. Those that are predicted feasible come first (Regis, 2011).
    /// </summary>
    public bool TryExplore(ReadOnlySpan<double> centre, double radius, double weight, double spacing, Span<double> point)
    {
        DrawCandidates(centre, radius, spacing);
        var scores = _candidates.Scores;
        var best = scores[_candidates.IndexOfBest()];
        if (best.IsFailed)
        {
            return false;
        }

        var worst = best.Level();
        var farthest = 0.0;
        for (var i = 0; i < scores.Length; i++)
        {
            if (scores[i].LevelBeside(best) is var level and < double.PositiveInfinity)
            {
                worst = Math.Max(worst, level);
                farthest = Math.Max(farthest, _distances[i]);
            }
        }

        var range = worst > best.Level() ? worst - best.Level() : 1;
        farthest = Math.Min(farthest, TrustedRadii * radius);
        var (chosen, least) = (0, double.PositiveInfinity);
        for (var i = 0; i < scores.Length; i++)
        {
            var prediction = (scores[i].LevelBeside(best) - best.Level()) / range;
            var merit = (weight * prediction) - ((1 - weight) * Math.Min(1, _distances[i] / farthest));
            if (merit < least)
            {
                (chosen, least) = (i, merit);
            }
        }

        _candidates[chosen].CopyTo(point);
        return least < double.PositiveInfinity && TryMeetEqualities(point, centre, radius);
    }

    /// <summary>
    /// The model's best point near the centre that keeps its distance from known points, as in COBRA (Regis, 2014). Differential
    /// evolution finds it, from the best of the random candidates.
    /// </summary>
    public bool TryMinimise(ReadOnlySpan<double> centre, double radius, double spacing, Span<double> point)
    {
        DrawCandidates(centre, radius, spacing);
        _candidates.Rank(_order);
        for (var i = 0; i < Members; i++)
        {
            _members.Set(i, _candidates, _order[i]);
        }

        for (var t = 0; t < _trials; t++)
        {
            var target = t % Members;
            if (target == 0)
            {
                _members.Rank(_order.AsSpan(0, Leaders));
            }

            BuildTrial(centre, target, point);
            var score = Judge(point, centre, spacing).Score;
            if (score < _members.Scores[target])
            {
                Rows.Copy(point, _members[target]);
                _members.Scores[target] = score;
            }
        }

        var best = _members.IndexOfBest();
        _members[best].CopyTo(point);
        return !_members.Scores[best].IsFailed && TryMeetEqualities(point, centre, radius);
    }

    private bool TryMeetEqualities(Span<double> point, ReadOnlySpan<double> centre, double radius)
    {
        if (!_projection.IsNeeded)
        {
            return true;
        }

        _projection.Apply(point, radius);
        return !Judge(point, centre, spacing: 0).Score.IsFailed;
    }

    /// <summary>Each candidate changes its own share of the coordinates, from one of them up.</summary>
    [MethodImpl(Kernel.Hot)]
    private void DrawCandidates(ReadOnlySpan<double> centre, double radius, double spacing)
    {
        var n = _geometry.Dimension;
        _slack = _projection.IsNeeded ? SlackInRadii * radius : 0;
        for (var j = 0; j < n; j++)
        {
            _steps[j] = _geometry.StepOf(j, centre[j], radius);
        }

        for (var i = 0; i < _candidates.Count; i++)
        {
            var candidate = _candidates[i];
            Rows.Copy(centre, candidate);
            var probability = Math.Min(1, MostChanged / n) * Random.NextDouble();
            var certain = Random.Next(n);
            for (var j = 0; j < n; j++)
            {
                if (j == certain || Random.NextDouble() < probability)
                {
                    candidate[j] = Perturbed(j, centre[j]);
                }
            }

            (_candidates.Scores[i], _distances[i]) = Judge(candidate, centre, spacing);
        }
    }

    private double Perturbed(int j, double coordinate) => _geometry.Kinds[j] == CoordinateKind.Choice
        ? _geometry.OtherWord(j, coordinate, Random)
        : coordinate + (_steps[j] * Random.NextNormal());

    /// <summary>DE/current-to-pbest/1/bin. Words have no differences, so a choice is copied from another member.</summary>
    [MethodImpl(Kernel.Hot)]
    private void BuildTrial(ReadOnlySpan<double> centre, int target, Span<double> trial)
    {
        var parent = _members[target];
        var leader = _members[_order[Random.Next(Leaders)]];
        var first = Random.Next(Members);
        var a = _members[first];
        var b = _members[(first + 1 + Random.Next(Members - 1)) % Members];
        var f = LeastF + ((1 - LeastF) * Random.NextDouble());
        var jump = Random.NextDouble() < ShareOfJumps ? Random.Next(_steps.Length) : -1;
        Rows.Copy(parent, trial);
        for (var j = 0; j < _steps.Length; j++)
        {
            if (j == jump)
            {
                trial[j] = Perturbed(j, parent[j]);
            }
            else if (Random.NextDouble() < CR)
            {
                var isChoice = _geometry.Kinds[j] == CoordinateKind.Choice;
                trial[j] = isChoice ? leader[j] : parent[j] + (f * (leader[j] - parent[j] + a[j] - b[j]));
            }

            if (_geometry.Kinds[j] != CoordinateKind.Choice)
            {
                var reach = TrustedRadii * _steps[j];
                trial[j] = Math.Min(Math.Max(trial[j], centre[j] - reach), centre[j] + reach);
            }
        }
    }

    /// <summary>Makes a candidate a point of the space, and predicts it. It fails if it is known, or too near to one.</summary>
    [MethodImpl(Kernel.Hot)]
    private Prediction Judge(Span<double> candidate, ReadOnlySpan<double> centre, double spacing)
    {
        _context.Repair.Apply(candidate, centre);
        _geometry.Round(candidate);
        if (_known.Contains(candidate))
        {
            return new(Score.Failed, 0);
        }

        var prediction = _model.Predict(candidate, _slack);
        return prediction.Distance >= spacing ? prediction : new(Score.Failed, 0);
    }
}
