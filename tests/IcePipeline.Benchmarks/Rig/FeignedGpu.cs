using System.Collections.Concurrent;
using IcePipeline.Common;
using IcePipeline.Pipeline.Detect;

namespace IcePipeline.Benchmarks.Rig;

/// <summary>Stands in for a model on a GPU: a batch of any size takes the same time, and next to none of the CPU's.</summary>
internal sealed class FeignedGpu(TimeSpan batchTime, Func<Raster, Raster> logOdds) : IEdgeDetector, IBatchDetector
{
    public const string Name = "cuda:0";

    public ConcurrentQueue<int> BatchSizes { get; } = [];

    public Raster Detect(Raster picture) => Detect([picture])[0];

    public Raster[] Detect(IReadOnlyList<Raster> pictures)
    {
        BatchSizes.Enqueue(pictures.Count);
        Thread.Sleep(batchTime);
        return [.. pictures.Select(logOdds)];
    }

    public void Dispose()
    {
        // It holds nothing.
    }
}
