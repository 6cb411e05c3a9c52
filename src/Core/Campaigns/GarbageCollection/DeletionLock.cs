using IcePipeline.Storage;

namespace IcePipeline.Campaigns.GarbageCollection;

/// <summary>
/// Keeps gc from removing an entry that a starting run has just found. gc takes the lock and then looks for runs. A run records
/// itself and then waits until the lock is free. Whichever comes second sees the other.
/// </summary>
internal static class DeletionLock
{
    private const string Key = "gc/gate";

    // A lock held for this long was left by a killed gc. Each side times it by its own clock.
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(60);

    /// <summary>How long gc may go on deleting after it took the lock.</summary>
    public static TimeSpan MaxHold { get; } = Lease / 6;

    public static async Task WaitAsync(IStore store, TimeProvider time, CancellationToken cancellation)
    {
        var (tag, since) = (default(string), 0L);
        while (await store.ReadAsync(Key, cancellation) is { Bytes.Length: > 0 } held)
        {
            (tag, since) = (held.ETag, held.ETag == tag ? since : time.GetTimestamp());
            await (time.GetElapsedTime(since) > Lease ? ReleaseAsync(store, tag) : Task.Delay(50, cancellation));
        }
    }

    /// <summary>Gives the tag by which it is released, or null if another gc came first.</summary>
    public static async Task<string?> TryAcquireAsync(IStore store, CancellationToken cancellation) =>
        await store.ReadAsync(Key, cancellation) is var entry and (null or { Bytes.Length: 0 }) ? await store.SwapAsync(Key, [1], entry?.ETag, cancellation) : null;

    public static Task ReleaseAsync(IStore store, string tag) => store.SwapAsync(Key, [], tag);
}
