using System.Runtime.InteropServices;
using System.Text;

namespace IcePipeline.Storage.Files;

/// <summary>Tells that a file is unchanged without reading it.</summary>
internal static class FileStamp
{
    // A file system's clock may tick this slowly, and a second change within a tick would leave no mark.
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(2);

    public static string? Of(FileInfo file)
    {
        var (changed, identity) = (OperatingSystem.IsLinux() ? StatusChange(file.FullName) : null) ?? (file.LastWriteTimeUtc, file.CreationTimeUtc.Ticks);
        return DateTime.UtcNow - changed < Tick ? null : $"{file.Length}-{file.LastWriteTimeUtc.Ticks}-{changed.Ticks}-{identity}";
    }

    // Copying tools put the modification time back. They cannot do that to ctime, which .NET does not offer.
    private static (DateTime Changed, long Inode)? StatusChange(string path)
    {
        const int workingFolder = -100, wanted = 0x80 | 0x100, inodeAt = 32, changedAt = 96;
        var status = new byte[256];
        try
        {
            if (Statx(workingFolder, Encoding.UTF8.GetBytes(path + '\0'), 0, wanted, status) != 0 || (BitConverter.ToInt32(status) & wanted) != wanted)
            {
                return null;
            }
        }
        catch (Exception fault) when (fault is EntryPointNotFoundException or DllNotFoundException)
        {
            return null;
        }

        var ticks = BitConverter.ToInt64(status, changedAt) * TimeSpan.TicksPerSecond + BitConverter.ToUInt32(status, changedAt + 8) / 100;
        return (DateTime.UnixEpoch.AddTicks(ticks), BitConverter.ToInt64(status, inodeAt));
    }

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int Statx(int folder, byte[] path, int flags, int mask, [Out] byte[] status);
}
