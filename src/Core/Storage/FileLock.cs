namespace IcePipeline.Storage;

/// <summary>A lock among processes. The system drops it when its holder dies, so it is never stale.</summary>
internal static class FileLock
{
    /// <param name="shared">Any number may share a lock, and keep out only those who want it alone.</param>
    public static IDisposable? TryTake(string path, bool shared = false)
    {
        try
        {
            return File.OpenHandle(path, FileMode.OpenOrCreate, shared ? FileAccess.Read : FileAccess.ReadWrite, shared ? FileShare.Read : FileShare.None);
        }
        catch (IOException fault) when (IsHeld(fault))
        {
            return null;
        }
    }

    /// <summary>Null if it is still held after the timeout.</summary>
    public static async Task<IDisposable?> TakeAsync(string path, TimeSpan timeout, CancellationToken cancellation, bool shared = false)
    {
        var start = TimeProvider.System.GetTimestamp();
        IDisposable? held;
        while ((held = TryTake(path, shared)) is null && TimeProvider.System.GetElapsedTime(start) < timeout)
        {
            await Task.Delay(2, cancellation);
        }

        return held;
    }

    // ERROR_SHARING_VIOLATION, or EWOULDBLOCK from flock.
    private static bool IsHeld(IOException fault) =>
        fault.HResult == (OperatingSystem.IsWindows() ? unchecked((int)0x80070020) : OperatingSystem.IsLinux() ? 11 : 35);
}
