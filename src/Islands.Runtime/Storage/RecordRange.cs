namespace Islands.Runtime.Storage;

/// <summary>The records of one kind whose ids run from First to Last.</summary>
internal sealed record RecordRange(RecordKind Kind, long First, long Last)
{
    /// <summary>
    /// The parts of <paramref name="offered"/> that are not in <paramref name="held"/>. Both are in ascending order.
    /// </summary>
    public static IEnumerable<RecordRange> Missing(IEnumerable<RecordRange> offered, IReadOnlyList<RecordRange> held)
    {
        foreach (var range in offered)
        {
            var next = range.First;
            foreach (var own in held.Where(own => own.Kind == range.Kind && own.Last >= range.First && own.First <= range.Last))
            {
                if (own.First > next)
                {
                    yield return range with { First = next, Last = own.First - 1 };
                }

                next = own.Last + 1;
            }

            if (next <= range.Last)
            {
                yield return range with { First = next };
            }
        }
    }
}
