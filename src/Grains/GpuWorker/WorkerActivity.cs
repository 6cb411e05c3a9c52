using System.Collections.Concurrent;
using IcePipeline.Grains.Queue;

namespace IcePipeline.Grains.GpuWorker;

/// <param name="Owner">The campaign or training job.</param>
/// <param name="Seconds">How long the worker has had it.</param>
[GenerateSerializer, Immutable, Alias("shard-in-hand")]
internal sealed record ShardInHand(string Kind, string Owner, double Seconds);

/// <param name="ShardsTaken">Since the worker started.</param>
/// <param name="WaitingFor">Why its silo cannot work, if the store is away.</param>
[GenerateSerializer, Immutable, Alias("worker-report")]
internal sealed record WorkerReport(long ShardsTaken, ShardInHand[] InHand, string? WaitingFor);

/// <summary>What a worker is doing, for whoever watches the cluster.</summary>
internal sealed class WorkerActivity(TimeProvider time)
{
    private readonly ConcurrentDictionary<Guid, (Shard Shard, long Since)> inHand = new();
    private long taken;

    /// <summary>The shard counts as in hand until this is disposed of.</summary>
    public IDisposable Track(Lease lease)
    {
        Interlocked.Increment(ref taken);
        inHand[lease.Id] = (lease.Shard, time.GetTimestamp());
        return new Entry(this, lease.Id);
    }

    public WorkerReport Report(string? waitingFor) => new(
        Interlocked.Read(ref taken),
        [.. inHand.Values.OrderBy(held => held.Since).Select(held => new ShardInHand(held.Shard.Kind, RunKeys.JobOf(held.Shard.Run), Math.Round(time.GetElapsedTime(held.Since).TotalSeconds, 1)))],
        waitingFor);

    private sealed class Entry(WorkerActivity activity, Guid lease) : IDisposable
    {
        public void Dispose() => activity.inHand.TryRemove(lease, out _);
    }
}
