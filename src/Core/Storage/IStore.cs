namespace IcePipeline.Storage;

/// <summary>An entry's bytes, and the tag that changes with each write.</summary>
internal sealed record StoreEntry(byte[] Bytes, string ETag);

/// <summary>
/// Where results and grain state are kept. Each write is atomic among all processes, and a damaged entry is an absent one.
/// A key is lower-case ASCII letters, digits, '-' and '_', in parts joined by '/'; no key is the folder of another.
/// </summary>
internal interface IStore
{
    /// <summary>What opens the same store in another process.</summary>
    string Location { get; }

    Task<StoreEntry?> ReadAsync(string key, CancellationToken cancellation = default);

    Task<bool> ContainsAsync(string key, CancellationToken cancellation = default);

    /// <summary>Writes if the entry still has the expected tag, or is absent when that is null. Returns the new tag, or null if it did not.</summary>
    Task<string?> SwapAsync(string key, byte[] bytes, string? expectedETag, CancellationToken cancellation = default);

    Task DeleteAsync(string key, CancellationToken cancellation = default);

    /// <summary>The keys under a folder such as "campaigns/", in no order. Some may read as absent.</summary>
    IAsyncEnumerable<string> ListAsync(string folder, CancellationToken cancellation = default);
}

internal static class StoreExtensions
{
    /// <summary>Writes unless the entry is there, and says whether it did.</summary>
    public static async Task<bool> CreateAsync(this IStore store, string key, byte[] bytes, CancellationToken cancellation = default) =>
        await store.SwapAsync(key, bytes, null, cancellation) is not null;
}
