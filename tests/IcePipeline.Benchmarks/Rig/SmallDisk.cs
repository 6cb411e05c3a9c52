namespace IcePipeline.Benchmarks.Rig;

/// <summary>A file system of 32 MB on a temporary folder, which can really be filled. Mounting one needs root on Linux.</summary>
internal sealed class SmallDisk : IAsyncDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("icepipe-disk-").FullName;

    /// <summary>If not, it is a plain folder, and cannot be filled.</summary>
    public bool IsMounted { get; private set; }

    private string Ballast => Path.Combine(Root, "ballast");

    public static async Task<SmallDisk> MountAsync()
    {
        var disk = new SmallDisk();
        disk.IsMounted = OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess && await Child.SucceedsAsync("mount", "-t", "tmpfs", "-o", "size=32m", "tmpfs", disk.Root);
        return disk;
    }

    public void Fill()
    {
        using var ballast = IsMounted ? new FileStream(Ballast, FileMode.Append, FileAccess.Write, FileShare.None, bufferSize: 0) : throw new InvalidOperationException("This is the machine's own disk.");
        try
        {
            for (var block = new byte[1 << 16]; ;)
            {
                ballast.Write(block);
            }
        }
        catch (IOException)
        {
            // Full.
        }
    }

    public void Free() => File.Delete(Ballast);

    public async ValueTask DisposeAsync()
    {
        await (IsMounted ? Child.SucceedsAsync("umount", "--lazy", Root) : Task.CompletedTask);
        Directory.Delete(Root, recursive: true);
    }
}
