using System.Runtime.CompilerServices;
using IcePipeline.Contracts;
using IcePipeline.Storage;

namespace IcePipeline.Client.Cluster;

/// <summary>The models in a cluster's store, reached through a silo, so that a client needs no credential for storage.</summary>
internal sealed class RemoteStore(IClusterGrain silo, string location) : IStore
{
    public string Location => location;

    public async Task<StoreEntry?> ReadAsync(string key, CancellationToken cancellation = default) =>
        await IcePipelineClient.WithRetriesAsync(() => silo.ReadAsync(key), cancellation) is { Bytes: { } bytes, ETag: { } tag } ? new StoreEntry(bytes, tag) : null;

    public async Task<bool> ContainsAsync(string key, CancellationToken cancellation = default) => await ReadAsync(key, cancellation) is not null;

    // Never sent twice: if the first did arrive, the second would be told of a conflict, and its change be made again.
    public Task<string?> SwapAsync(string key, byte[] bytes, string? expectedETag, CancellationToken cancellation = default) =>
        silo.SwapAsync(key, bytes, expectedETag).WaitAsync(cancellation);

    public Task DeleteAsync(string key, CancellationToken cancellation = default) => throw new UnauthorizedAccessException("A client cannot remove anything from a cluster's store.");

    public async IAsyncEnumerable<string> ListAsync(string folder, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        foreach (var key in await IcePipelineClient.WithRetriesAsync(() => silo.ListAsync(folder), cancellation))
        {
            yield return key;
        }
    }
}
