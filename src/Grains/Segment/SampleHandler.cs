using IcePipeline.Campaigns.Plans;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Segment;

internal sealed record SampleJob(string Root, string Path);

/// <summary>Reads the season and the radar from one file of a product folder, before a segment's product is chosen.</summary>
internal sealed class SampleHandler(WorkThreads threads) : IShardHandler
{
    public const string Name = "sample";

    public string Kind => Name;

    public async Task<object> RunAsync(ShardWork work, CancellationToken cancellation)
    {
        var job = work.Job<SampleJob>();
        return await threads.RunAsync(() => SegmentFiles.ReadSample(Locations.OpenTree(job.Root), job.Path), cancellation);
    }
}
