using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Algorithms;

/// <summary>
/// Points for workers that an algorithm's own batch leaves idle. They are trials of differential evolution (Storn and Price,
/// 1997) among its members, since those need no more than the members and follow their scale.
/// </summary>
internal static class SparePoints
{
    // Our choices. F is drawn between its least and 1.
    private const int LeastMembersForDifferences = 4;
    private const double LeastF = 0.4;
    private const double HighCR = 0.9;
    private const double LowCR = 0.2;
    private const double DecadesOfSteps = 4;

    /// <summary>Fills every row of the batch.</summary>
    public static void Draw(Population members, SearchContext context, Population batch)
    {
        for (var i = 0; i < batch.Count; i++)
        {
            var parent = members.Count == 0 ? -1 : Tournament(members, context);
            if (parent < 0 || members.Scores[parent].IsFailed)
            {
                context.Space.Box.Sample(batch[i], context.Random);
                continue;
            }

            members[parent].CopyTo(batch[i]);
            if (members.Count >= LeastMembersForDifferences)
            {
                AddDifference(members, context, batch.Points.Values(i));
            }

            if (batch[i].SequenceEqual(members[parent]))
            {
                AddRandomStep(context, batch.Points.Values(i));
            }

            context.Repair.Apply(batch[i], members[parent]);
        }
    }

    /// <summary>With several objectives a score is only the first of them, so it must not choose.</summary>
    private static int Tournament(Population members, SearchContext context)
    {
        var (first, second) = (context.Random.Next(members.Count), context.Random.Next(members.Count));
        return context.Space.Objectives == 1 && members.Scores[second] < members.Scores[first] ? second : first;
    }

    /// <summary>DE/current-to-tournament/1/bin.</summary>
    private static void AddDifference(Population members, SearchContext context, Span<double> trial)
    {
        var random = context.Random;
        var guide = members[Tournament(members, context)];
        var a = random.Next(members.Count);
        var b = (a + 1 + random.Next(members.Count - 1)) % members.Count;
        var f = LeastF + ((1 - LeastF) * random.NextDouble());
        var cr = random.Next(3) == 0 ? LowCR : HighCR;
        var certain = random.Next(trial.Length);
        for (var j = 0; j < trial.Length; j++)
        {
            if (j == certain || random.NextDouble() < cr)
            {
                trial[j] += f * (guide[j] - trial[j] + members[a][j] - members[b][j]);
            }
        }
    }

    /// <summary>Moves about two coordinates, by anything from the box's width down.</summary>
    private static void AddRandomStep(SearchContext context, Span<double> trial)
    {
        var random = context.Random;
        var size = Elementary.Pow(10, -DecadesOfSteps * random.NextDouble() * random.NextDouble()) / 2;
        var certain = random.Next(trial.Length);
        for (var j = 0; j < trial.Length; j++)
        {
            if (j == certain || random.Next(trial.Length) == 0)
            {
                trial[j] += size * context.Space.Box.Width[j] * random.NextNormal();
            }
        }
    }
}
