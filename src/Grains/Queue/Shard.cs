namespace IcePipeline.Grains.Queue;

/// <summary>A piece of work that any worker can do, and that is harmless to do twice.</summary>
/// <param name="Owner">Names the set of shards that one grain waits for, within the run.</param>
/// <param name="Kind">Chooses the <see cref="GpuWorker.IShardHandler"/>.</param>
/// <param name="Job">The handler's instructions, as JSON. It holds keys and paths, never data.</param>
/// <param name="Segment">The index of the campaign's segment that it belongs to, or 0. Within a run, the lowest goes first.</param>
[GenerateSerializer, Immutable, Alias("shard")]
internal sealed record Shard(string Run, string Owner, int Number, string Kind, string Job, int Segment)
{
    /// <summary>Where the worker leaves its answer. That entry, and not the queue, is what says that a shard is done.</summary>
    public static string AnswerKey(string run, string owner, int number) => RunKeys.Of(run, $"{owner}-{number}");
}

/// <summary>A worker's right to a shard, for as long as it renews it.</summary>
/// <param name="Waited">How long the shard was in the queue.</param>
[GenerateSerializer, Immutable, Alias("lease")]
internal sealed record Lease(Guid Id, Shard Shard, TimeSpan Waited = default);

/// <summary>Tells a job that a worker has finished a shard, failed at it, or put it back because of an outage.</summary>
/// <param name="Outage">What the worker is waiting for, in the last case.</param>
[GenerateSerializer, Immutable, Alias("shard-report")]
internal sealed record ShardReport(string Run, int Segment, string? Outage);

/// <summary>The numbers of an owner's shards that are waiting or leased, and why the run cannot go on, if it cannot.</summary>
[GenerateSerializer, Immutable, Alias("backlog")]
internal sealed record Backlog(int[] Numbers, string? Failure);
