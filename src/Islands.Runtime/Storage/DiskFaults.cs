namespace Islands.Runtime.Storage;

internal static class DiskFaults
{
    private const int NoSpace = 28;
    private const int OverQuota = 122;
    private const int WindowsDiskFull = unchecked((int)0x80070070);

    public static bool IsFull(IOException fault) => fault.HResult is NoSpace or OverQuota or WindowsDiskFull;
}
