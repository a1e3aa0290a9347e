using System.Reflection;

namespace Islands.Runtime;

internal static class EmbeddedText
{
    /// <summary>A text file that is built into an assembly, or null if it has none of that name.</summary>
    public static string? Find(Assembly assembly, string name)
    {
        if (assembly.GetManifestResourceStream(name) is not { } stream)
        {
            return null;
        }

        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }
}
