using System.Runtime.CompilerServices;
using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Azure.Storage.Blobs.Specialized;

namespace IcePipeline.Storage.Blobs;

/// <summary>The store under a blob prefix, a block blob an entry. Each write is one conditional Put Blob.</summary>
internal sealed class BlobStore(AzureAccount account, BlobLocation root) : IStore
{
    private const string WriteId = "write";

    private readonly BlobContainerClient container = account.Blobs.GetBlobContainerClient(root.Container);

    public string Location => root.ToString();

    public Task<StoreEntry?> ReadAsync(string key, CancellationToken cancellation = default) => CallAsync("read", key, async blob =>
    {
        try
        {
            var content = (await blob.DownloadContentAsync(cancellation)).Value;
            return new StoreEntry(content.Content.ToArray(), Tag(content.Details.ETag));
        }
        catch (RequestFailedException fault) when (BlobFaults.IsAbsent(fault))
        {
            return null;
        }
    }, cancellation);

    public Task<bool> ContainsAsync(string key, CancellationToken cancellation = default) =>
        CallAsync("read", key, async blob => (await blob.ExistsAsync(cancellation)).Value, cancellation);

    public Task<string?> SwapAsync(string key, byte[] bytes, string? expectedETag, CancellationToken cancellation = default) => CallAsync("write", key, async blob =>
    {
        try
        {
            return await PutAsync(blob, bytes, expectedETag, cancellation);
        }
        catch (RequestFailedException fault) when (BlobFaults.LacksContainer(fault))
        {
            await container.CreateIfNotExistsAsync(cancellationToken: cancellation);
            return await PutAsync(blob, bytes, expectedETag, cancellation);
        }
    }, cancellation);

    public Task DeleteAsync(string key, CancellationToken cancellation = default) =>
        CallAsync("delete", key, blob => blob.DeleteIfExistsAsync(cancellationToken: cancellation), cancellation);

    public async IAsyncEnumerable<string> ListAsync(string folder, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        var prefix = root.Join(StoreKeys.Checked(folder.TrimEnd('/'))).Prefix;
        await using var pages = container.GetBlobsAsync(BlobTraits.Metadata, BlobStates.None, prefix, cancellation).AsPages().GetAsyncEnumerator(cancellation);
        while (await BlobFaults.GuardAsync(root, NextAsync, cancellation))
        {
            var entries = pages.Current.Values.Where(blob => !BlobTree.IsFolder(blob.Metadata));
            foreach (var key in entries.Select(blob => blob.Name[root.Prefix.Length..]).Where(StoreKeys.IsValid))
            {
                yield return key;
            }
        }

        async Task<bool> NextAsync()
        {
            try
            {
                return await pages.MoveNextAsync();
            }
            catch (RequestFailedException fault) when (BlobFaults.LacksContainer(fault))
            {
                return false;
            }
        }
    }

    private static string Tag(ETag tag) => tag.ToString("H");

    private static async Task<string?> PutAsync(BlockBlobClient blob, byte[] bytes, string? expectedETag, CancellationToken cancellation)
    {
        var id = Guid.NewGuid().ToString("N");
        var options = new BlobUploadOptions
        {
            Conditions = expectedETag is null ? new() { IfNoneMatch = ETag.All } : new() { IfMatch = new ETag(expectedETag) },
            Metadata = new Dictionary<string, string> { [WriteId] = id },
            TransferOptions = new() { InitialTransferSize = int.MaxValue },
        };
        try
        {
            using var content = new MemoryStream(bytes, writable: false);
            return Tag((await blob.UploadAsync(content, options, cancellation)).Value.ETag);
        }
        catch (RequestFailedException fault) when (fault.ErrorCode is "BlobAlreadyExists" or "ConditionNotMet" or "BlobNotFound" or "LeaseIdMissing")
        {
            // If the answer to a write is lost, the library sends it again, and it then conflicts with itself.
            return await TagIfWrittenByAsync(blob, id, cancellation);
        }
    }

    private static async Task<string?> TagIfWrittenByAsync(BlockBlobClient blob, string id, CancellationToken cancellation)
    {
        try
        {
            var now = (await blob.GetPropertiesAsync(cancellationToken: cancellation)).Value;
            return now.Metadata.TryGetValue(WriteId, out var writer) && writer == id ? Tag(now.ETag) : null;
        }
        catch (RequestFailedException fault) when (BlobFaults.IsAbsent(fault))
        {
            return null;
        }
    }

    private async Task<T> CallAsync<T>(string operation, string key, Func<BlockBlobClient, Task<T>> call, CancellationToken cancellation)
    {
        using var timing = StorageMetrics.Time(operation);
        var blob = container.GetBlockBlobClient(root.Join(StoreKeys.Checked(key)).Name);
        return await BlobFaults.GuardAsync(root, () => call(blob), cancellation);
    }
}
