namespace Islands.Tests;

internal static class Processes
{
    /// <summary>A zombie does not count: a killed orphan stays one where nothing reaps it, as in many containers.</summary>
    public static bool IsRunning(string id)
    {
        try
        {
            return !File.ReadAllText($"/proc/{id.Trim()}/stat").Contains(") Z ", StringComparison.Ordinal);
        }
        catch (IOException)
        {
            return false;
        }
    }
}
