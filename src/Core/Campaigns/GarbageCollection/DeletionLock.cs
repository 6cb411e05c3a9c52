using IcePipeline.Storage;

namespace IcePipeline.Campaigns.GarbageCollection;

/// <summary>
/// Keeps gc from removing an entry that a starting run has just found. gc shuts the gate and then looks for runs; a run records
/// itself and then looks at the gate. Whichever comes second sees the other.
/// </summary>
internal static class DeletionLock
{
    private const string Key = "gc/gate";

    // A gate shut for this long was left by a killed gc. Each side times it by its own clock.
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(60);

    /// <summary>How long gc may go on removing after it shut the gate.</summary>
    public static TimeSpan Turn { get; } = Lease / 6;

    public static async Task WaitAsync(IStore store, TimeProvider time, CancellationToken cancellation)
    {
        var (tag, since) = (default(string), 0L);
        while (await store.ReadAsync(Key, cancellation) is { Bytes.Length: > 0 } shut)
        {
            (tag, since) = (shut.ETag, shut.ETag == tag ? since : time.GetTimestamp());
            await (time.GetElapsedTime(since) > Lease ? OpenAsync(store, tag) : Task.Delay(50, cancellation));
        }
    }

    /// <summary>Gives the tag by which it is opened again, or null if another gc came first.</summary>
    public static async Task<string?> TryShutAsync(IStore store, CancellationToken cancellation) =>
        await store.ReadAsync(Key, cancellation) is var gate and (null or { Bytes.Length: 0 }) ? await store.SwapAsync(Key, [1], gate?.ETag, cancellation) : null;

    public static Task OpenAsync(IStore store, string tag) => store.SwapAsync(Key, [], tag);
}
