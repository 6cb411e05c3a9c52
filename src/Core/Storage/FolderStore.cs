using System.IO.Hashing;
using System.Text;
using IcePipeline.Contracts;
using IcePipeline.Telemetry;

namespace IcePipeline.Storage;

/// <summary>The store as a folder, a file an entry. Nothing is made on disk before the first write.</summary>
internal sealed class FolderStore(string folder) : IStore
{
    /// <summary>The file by which a store is known, and so never read as input.</summary>
    public const string Marker = ".icepipe-store";

    private const int Stripes = 64;

    private readonly SemaphoreSlim[] stripes = [.. Enumerable.Range(0, Stripes).Select(_ => new SemaphoreSlim(1))];
    private volatile bool made;

    public string Location { get; } = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));

    public Task<StoreEntry?> ReadAsync(string key, CancellationToken cancellation = default)
    {
        using var timing = Instruments.TimeStorage("read");
        return Task.FromResult(EntryFile.Read(PathOf(key)));
    }

    public async Task<bool> ContainsAsync(string key, CancellationToken cancellation = default) => await ReadAsync(key, cancellation) is not null;

    public Task<string?> SwapAsync(string key, byte[] bytes, string? expectedETag, CancellationToken cancellation = default) =>
        ChangeAsync("write", key, (path, draft) =>
        {
            if (EntryFile.Read(path)?.ETag != expectedETag)
            {
                return null;
            }

            var tag = EntryFile.Write(draft, bytes);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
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
        var path = PathOf(folder.TrimEnd('/'));
        return (Directory.Exists(path) ? Directory.EnumerateFiles(path, "*", SearchOption.AllDirectories) : [])
            .Select(file => Path.GetRelativePath(Location, file).Replace(Path.DirectorySeparatorChar, '/'))
            .Where(StoreKeys.IsValid)
            .ToAsyncEnumerable();
    }

    /// <summary>The file to give <see cref="FileLock"/> for a lock of this name.</summary>
    public string LockPath(string name)
    {
        var locks = Path.Combine(Location, ".locks");
        if (!made)
        {
            Directory.CreateDirectory(locks);
            File.OpenHandle(Path.Combine(Location, Marker), FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite).Dispose();
            made = true;
        }

        return Path.Combine(locks, name);
    }

    // A stripe has one draft, so killed writers leave no growing litter.
    private async Task<string?> ChangeAsync(string operation, string key, Func<string, string, string?> change, CancellationToken cancellation)
    {
        using var timing = Instruments.TimeStorage(operation);
        var (path, stripe) = (PathOf(key), XxHash32.HashToUInt32(Encoding.ASCII.GetBytes(key)) % Stripes);
        await stripes[stripe].WaitAsync(cancellation);
        try
        {
            var lockPath = LockPath($"{stripe}");
            using var held = await FileLock.TakeAsync(lockPath, TimeSpan.FromSeconds(20), cancellation)
                ?? throw new OutageException($"{Location}: another process, perhaps a suspended icepipe, is holding this store locked.");
            return change(path, $"{lockPath}.draft");
        }
        finally
        {
            stripes[stripe].Release();
        }
    }

    private string PathOf(string key) => Path.Combine(Location, StoreKeys.Checked(key));
}
