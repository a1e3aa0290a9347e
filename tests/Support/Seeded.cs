using CsCheck;

namespace Islands.Tests;

internal static class Seeded
{
    /// <summary>Checks a property on the same cases in every run. CsCheck's own seed fixes the first case alone.</summary>
    public static void Sample<T>(Gen<T> cases, int count, Action<T> property)
    {
        var random = new PCG(1, 1);
        for (var i = 0; i < count; i++)
        {
            var sample = cases.Generate(random, null, out _);
            try
            {
                property(sample);
            }
            catch (Exception failure)
            {
                throw new InvalidOperationException($"The property fails for case {i}: {Check.Print(sample)}", failure);
            }
        }
    }
}
