namespace Islands.Runtime.Storage;

/// <summary>Tells the file systems that other machines may mount too.</summary>
internal static class NetworkFolders
{
    /// <summary>Those that .NET may not count as network drives. What lies behind FUSE is unknown, and is often remote.</summary>
    private static readonly string[] Formats = ["nfs", "cifs", "smb", "lustre", "gpfs", "beegfs", "fhgfs", "panfs", "ceph",
        "gfs", "ocfs", "9p", "v9fs", "virtiofs", "fuse"];

    public static bool Holds(string folder)
    {
        try
        {
            var drive = new DriveInfo(folder);
            return drive.DriveType == DriveType.Network
                || Array.Exists(Formats, format => drive.DriveFormat.StartsWith(format, StringComparison.Ordinal));
        }
        catch (Exception fault) when (fault is ArgumentException or IOException or UnauthorizedAccessException)
        {
            // Windows has no drive for a path such as \\server\share. Where nothing is known, the safe answer is yes.
            return true;
        }
    }
}
