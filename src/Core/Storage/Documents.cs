using System.Text.Json;
using IcePipeline.Common;

namespace IcePipeline.Storage;

/// <summary>Records in a store, as versioned JSON.</summary>
internal static class Documents
{
    private const int Version = 1;

    public static async Task<T?> GetAsync<T>(this IStore store, string key, CancellationToken cancellation = default)
        where T : class => Decode<T>(key, await store.ReadAsync(key, cancellation));

    /// <summary>With the tag that <see cref="SwapDocumentAsync"/> needs.</summary>
    public static async Task<(T? Value, string? ETag)> GetTaggedAsync<T>(this IStore store, string key, CancellationToken cancellation = default)
        where T : class => await store.ReadAsync(key, cancellation) is { } entry ? (Decode<T>(key, entry), entry.ETag) : default;

    public static Task<string?> SwapDocumentAsync<T>(this IStore store, string key, T value, string? expectedETag, CancellationToken cancellation = default) =>
        store.SwapAsync(key, Encode(value), expectedETag, cancellation);

    /// <summary>For a document that must be there, because this run wrote it.</summary>
    public static async Task<T> RequireAsync<T>(this IStore store, string key, CancellationToken cancellation = default)
        where T : class => await store.GetAsync<T>(key, cancellation) ?? throw store.Lost(key);

    /// <summary>Create-only: the first document under a key stays.</summary>
    public static Task AddAsync<T>(this IStore store, string key, T value, CancellationToken cancellation = default) =>
        store.CreateAsync(key, Encode(value), cancellation);

    public static Task PutAsync<T>(this IStore store, string key, T value, CancellationToken cancellation = default)
        where T : class => store.UpdateAsync<T>(key, _ => value, cancellation);

    /// <summary>Applies a change to the newest document, and again if another writer came between.</summary>
    public static async Task<T> UpdateAsync<T>(this IStore store, string key, Func<T?, T> change, CancellationToken cancellation = default)
        where T : class => (await store.UpdateIfAsync(key, _ => true, change, cancellation))!;

    /// <summary>Like <see cref="UpdateAsync"/>, but writes nothing and returns null if the newest document fails the condition.</summary>
    public static async Task<T?> UpdateIfAsync<T>(this IStore store, string key, Func<T?, bool> condition, Func<T?, T> change, CancellationToken cancellation = default)
        where T : class
    {
        while (true)
        {
            var entry = await store.ReadAsync(key, cancellation);
            var stored = Decode<T>(key, entry);
            var value = condition(stored) ? change(stored) : null;
            if (value is null || await store.SwapAsync(key, Encode(value), entry?.ETag, cancellation) is not null)
            {
                return value;
            }
        }
    }

    public static IOException Lost(this IStore store, string key) =>
        new($"{store.Location}: {key} was removed or damaged while in use. Running the campaign again makes it anew.");

    private static byte[] Encode<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(new Envelope<T>(Version, value), Json.Compact);

    private static T? Decode<T>(string key, StoreEntry? entry)
        where T : class
    {
        if (entry is null)
        {
            return null;
        }

        using var document = JsonDocument.Parse(entry.Bytes);
        StoredVersion.Check($"The store's {key}", document.RootElement.GetProperty("version").GetInt32(), Version);
        return document.RootElement.GetProperty("value").Deserialize<T>(Json.Compact);
    }

    private sealed record Envelope<T>(int Version, T Value);
}
