using System.IO.Hashing;
using System.Text;
using IcePipeline.Contracts;

namespace IcePipeline.Storage;

/// <summary>
/// The store as a folder, a file an entry. Nothing is made on disk before the first write. If the folder is unmounted or moved
/// while in use, that is an outage: its entries are not taken for absent, and it is not made anew.
/// </summary>
internal sealed class FolderStore(string folder) : IStore
{
    /// <summary>The file by which a store is known, and so never read as input.</summary>
    public const string Marker = ".icepipe-store";

    private const int Stripes = 64;

    private readonly SemaphoreSlim[] stripes = [.. Enumerable.Range(0, Stripes).Select(_ => new SemaphoreSlim(1))];
    private volatile bool made;
    private volatile bool expected = File.Exists(Path.Combine(folder, Marker));

    public string Location { get; } = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));

    public Task<StoreEntry?> ReadAsync(string key, CancellationToken cancellation = default)
    {
        using var timing = StorageMetrics.Time("read");
        return Task.FromResult(Read(PathOf(key)));
    }

    public async Task<bool> ContainsAsync(string key, CancellationToken cancellation = default) => await ReadAsync(key, cancellation) is not null;

    public Task<string?> SwapAsync(string key, byte[] bytes, string? expectedETag, CancellationToken cancellation = default) =>
        ChangeAsync("write", key, (path, draft) =>
        {
            if (Read(path)?.ETag != expectedETag)
            {
                return null;
            }

            var tag = EntryFile.Write(draft, bytes);
            if (!Directory.Exists(Path.GetDirectoryName(path)))
            {
                ThrowIfAway();
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            }

            File.Move(draft, path, overwrite: true);
            return tag;
        }, cancellation);

    public Task DeleteAsync(string key, CancellationToken cancellation = default) =>
        ChangeAsync("delete", key, (path, _) =>
        {
            if (File.Exists(path))
            {
                File.Delete(path);
            }

            return null;
        }, cancellation);

    public IAsyncEnumerable<string> ListAsync(string folder, CancellationToken cancellation = default)
    {
        ThrowIfAway();
        var path = PathOf(folder.TrimEnd('/'));
        return (Directory.Exists(path) ? Directory.EnumerateFiles(path, "*", SearchOption.AllDirectories) : [])
            .Select(file => Path.GetRelativePath(Location, file).Replace(Path.DirectorySeparatorChar, '/'))
            .Where(StoreKeys.IsValid)
            .ToAsyncEnumerable();
    }

    /// <summary>For a process that knows that the store was made already, and so must not make it anew.</summary>
    public void ExpectToExist() => expected = true;

    /// <summary>The file to give <see cref="FileLock"/> for a lock of this name.</summary>
    public string LockPath(string name)
    {
        var locks = Path.Combine(Location, ".locks");
        if (!made)
        {
            ThrowIfAway();
            Directory.CreateDirectory(locks);
            File.OpenHandle(Path.Combine(Location, Marker), FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite).Dispose();
            made = expected = true;
        }

        return Path.Combine(locks, name);
    }

    // A stripe has one draft, so killed writers leave no growing litter.
    private async Task<string?> ChangeAsync(string operation, string key, Func<string, string, string?> change, CancellationToken cancellation)
    {
        using var timing = StorageMetrics.Time(operation);
        var (path, stripe) = (PathOf(key), XxHash32.HashToUInt32(Encoding.ASCII.GetBytes(key)) % Stripes);
        await stripes[stripe].WaitAsync(cancellation);
        try
        {
            var lockPath = LockPath($"{stripe}");
            using var held = await FileLock.TakeAsync(lockPath, TimeSpan.FromSeconds(20), cancellation)
                ?? throw new OutageException($"{Location}: another process, perhaps a suspended icepipe, is holding this store locked.");
            return change(path, $"{lockPath}.draft");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException && IsAway())
        {
            throw Away();
        }
        finally
        {
            stripes[stripe].Release();
        }
    }

    private StoreEntry? Read(string path)
    {
        try
        {
            // An entry is absent only if the store was there both before and after it was looked for.
            ThrowIfAway();
            return EntryFile.Read(path) ?? (IsAway() ? throw Away() : null);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException && IsAway())
        {
            throw Away();
        }
    }

    private bool IsAway() => expected && !File.Exists(Path.Combine(Location, Marker));

    private void ThrowIfAway()
    {
        if (IsAway())
        {
            throw Away();
        }
    }

    private OutageException Away() => new($"The store {Location} cannot be reached. It may have been unmounted or moved.");

    private string PathOf(string key) => Path.Combine(Location, StoreKeys.Checked(key));
}
