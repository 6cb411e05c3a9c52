using IcePipeline.Grains.Queue;
using Orleans.Concurrency;

namespace IcePipeline.Grains.Jobs;

/// <summary>What silos ask of the grain of a campaign or a training job.</summary>
[Alias("job")]
internal interface IJobGrain : IGrain
{
    /// <summary>Called by a worker that has let go of a shard. A lost report only delays the job until its next reconciliation.</summary>
    [OneWay]
    Task ReportShardAsync(ShardReport report);

    /// <summary>The record as JSON, from memory, so that it can be had while the store is away. Null unless this grain is running the job.</summary>
    [AlwaysInterleave]
    Task<string?> GetLiveRecordAsync();
}
