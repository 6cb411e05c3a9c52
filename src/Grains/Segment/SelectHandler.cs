using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.Selection;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Segment;

internal sealed record SelectJob(string Root, FileChoice Choice);

/// <summary>Narrows a segment's files to the frames that the request selects. It reads the frames that the index does not know.</summary>
internal sealed class SelectHandler(IStore store, WorkThreads threads, TimeProvider time) : IShardHandler
{
    public const string Name = "select";

    // A region's file is parsed once for each run.
    private readonly RunCache<FrameSelector> selectors = new(time);

    public string Kind => Name;

    public async Task<object> RunAsync(ShardWork work, CancellationToken cancellation)
    {
        var job = work.Job<SelectJob>();
        var selector = selectors.Get(work.Setup.Run, () => new FrameSelector(work.Setup.Request.Selection!));
        return await threads.RunAsync(() => selector.Narrow(job.Choice, job.Root, new FrameIndex(store, Locations.OpenTree(job.Root)), cancellation), cancellation);
    }
}
