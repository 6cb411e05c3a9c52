using IcePipeline.Campaigns.Plans;
using IcePipeline.Grains.Jobs;
using IcePipeline.Grains.Segment;

namespace IcePipeline.Grains.Campaign;

/// <summary>What a run's input holds. The files themselves are with their segments.</summary>
/// <param name="Files">Those that may be frames.</param>
internal sealed record Listing(int Segments, int Files, SkippedFiles Skipped)
{
    private const int Batch = 2000;

    /// <summary>Hands files to their segments a batch at a time, so that the whole list is never in memory.</summary>
    public static async Task<Listing> MakeAsync(InputWalk walk, string run, IGrainFactory grains, Action<int> progress, RetryPolicy retry, CancellationToken cancellation)
    {
        var (segmenting, skipped, files) = (new Segmenting(), new SkippedFiles(), 0);
        foreach (var batch in walk.Files().Chunk(Batch))
        {
            foreach (var found in batch.Where(found => found.SkipCause is not null))
            {
                skipped.Add(found);
            }

            foreach (var segment in batch.Where(found => found.SkipCause is null).Select(found => found.Path).GroupBy(segmenting.IndexOf))
            {
                cancellation.ThrowIfCancellationRequested();
                var grain = grains.GetGrain<ISegmentGrain>(segment.Key, run);
                await retry.ExecuteAsync(() => grain.AddFilesAsync(segmenting.Ids[segment.Key], walk.Root, [.. segment], walk.Products, walk.Selector is not null), cancellation);
                progress(files += segment.Count());
            }
        }

        return new Listing(segmenting.Ids.Count, files, skipped);
    }
}
