using System.Text.Json;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Grains.Queue;

namespace IcePipeline.Grains.GpuWorker;

/// <summary>Does one kind of shard. A new kind is one of these and a line in <see cref="PipelineServices"/>.</summary>
internal interface IShardHandler
{
    string Kind { get; }

    /// <summary>Returns the answer, which is stored as JSON for the shard's owner. It runs on the thread pool, and must not block it.</summary>
    Task<object> RunAsync(ShardWork work, CancellationToken cancellation);
}

/// <summary>A leased shard, its run, and the device of the worker that holds it.</summary>
internal sealed record ShardWork(Lease Lease, RunSetup? Campaign, Device Device)
{
    /// <summary>For the shards of a campaign. Those of a training job have none.</summary>
    public RunSetup Setup => Campaign ?? throw new IOException($"{RunKeys.Setup(Lease.Shard.Run)} was removed from the store while in use. Running the campaign again makes it anew.");

    public T Job<T>() => JsonSerializer.Deserialize<T>(Lease.Shard.Job, Json.Compact)!;
}
