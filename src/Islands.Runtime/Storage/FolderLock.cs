namespace Islands.Runtime.Storage;

/// <summary>Keeps two processes from writing in one folder. The system lets go of it when its holder dies.</summary>
internal static class FolderLock
{
    private const string FileName = ".lock";

    /// <summary>Whether the folder is in use, or its last user did not end in good order.</summary>
    public static bool WasLeftIn(string folder) => File.Exists(Path.Combine(folder, FileName));

    public static IDisposable Take(string folder)
    {
        var path = Path.Combine(folder, FileName);
        try
        {
            return new FileStream(
                path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new InputException($"{folder} is in use by another islands process.");
        }
    }
}
