namespace Islands.Runtime;

internal static class ScratchFolder
{
    /// <summary>Removes a scratch folder. What cannot be removed now goes at the next start.</summary>
    public static void Remove(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
        }
    }
}
