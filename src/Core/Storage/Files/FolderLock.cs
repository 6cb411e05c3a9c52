using Microsoft.Win32.SafeHandles;

namespace IcePipeline.Storage.Files;

/// <summary>A lock that the processes of one owner share. Each holds a file of its own locked, which the system unlocks if the process dies.</summary>
internal sealed class FolderLock(SafeFileHandle file, List<string> createdFolders) : IAsyncDisposable
{
    private const int Tries = 6;

    /// <summary>Null if a living process of another owner holds it.</summary>
    public static async Task<IAsyncDisposable?> TryTakeAsync(string folder, Guid owner, CancellationToken cancellation)
    {
        // Two that come at the same moment see each other and both step back, so each tries again after a random pause.
        for (var tried = 1; ; tried++)
        {
            try
            {
                var held = Announce(folder, owner);
                if (!IsHeldByAnother(folder, owner))
                {
                    return held;
                }

                await held.DisposeAsync();
                if (tried >= Tries)
                {
                    return null;
                }
            }
            catch (IOException) when (tried < Tries)
            {
                // Another was removing the folder, or probing the new file.
            }

            await Task.Delay(Random.Shared.Next(10, 100), cancellation);
        }
    }

    /// <summary>A run that wrote nothing leaves no folder behind.</summary>
    public ValueTask DisposeAsync()
    {
        file.Dispose();
        try
        {
            createdFolders.ForEach(Directory.Delete);
        }
        catch (IOException)
        {
            // It is not empty.
        }

        return ValueTask.CompletedTask;
    }

    private static FolderLock Announce(string folder, Guid owner)
    {
        var absent = new List<string>();
        for (var path = folder; path is not null && !Directory.Exists(path); path = Path.GetDirectoryName(path))
        {
            absent.Add(path);
        }

        var own = Path.Combine(Directory.CreateDirectory(folder).FullName, $"{owner:N}-{Guid.NewGuid():N}");
        return new FolderLock(File.OpenHandle(own, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, FileOptions.DeleteOnClose), absent);
    }

    private static bool IsHeldByAnother(string folder, Guid owner)
    {
        foreach (var path in Directory.GetFiles(folder))
        {
            if (FileLock.TryTake(path) is { } abandoned)
            {
                abandoned.Dispose();
                File.Delete(path);
            }
            else if (!Path.GetFileName(path).StartsWith($"{owner:N}", StringComparison.Ordinal))
            {
                return true;
            }
        }

        return false;
    }
}
