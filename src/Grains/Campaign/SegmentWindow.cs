using IcePipeline.Contracts;
using IcePipeline.Grains.Segment;

namespace IcePipeline.Grains.Campaign;

/// <summary>The few segments of a run that are being worked on. Memory and the queue hold these, however large the campaign.</summary>
/// <param name="conclude">Moves on whatever follows a segment's tracing, and says whether it is done.</param>
internal sealed class SegmentWindow(string run, Listing listing, IGrainFactory grains, Func<int, Task<bool>> conclude)
{
    // Enough to keep a hundred workers busy.
    public const int MaxFiles = 2048, MaxSegments = 256;

    private readonly SortedDictionary<int, SegmentProgress> open = [];
    private SegmentProgress closed = new(0, 0, new FrameCounts(0, 0, 0, 0));
    private int next;

    public int Concluded => next - open.Count;

    public bool Done => Concluded == listing.Segments;

    public bool Traced => Total.Settled == listing.Files;

    public bool CanOpenMore => next < listing.Segments && HasRoom();

    /// <summary>A file counts as a frame until it proves not to be one.</summary>
    public FrameCounts Frames => Total.Frames with { Submitted = Total.Frames.Submitted + listing.Files - Total.Settled };

    private SegmentProgress Total => open.Values.Aggregate(closed, Sum);

    /// <summary>Advances the open segments for which a shard was reported, and opens more if there is room.</summary>
    public async Task AdvanceAsync(Func<int, bool> wasReported, CancellationToken cancellation)
    {
        foreach (var segment in open.Keys.Where(wasReported).ToList())
        {
            await AdvanceAsync(segment);
        }

        // A limited number at a time, so that the status moves on even through a long run of finished segments.
        for (var opened = 0; opened < MaxSegments && CanOpenMore; opened++)
        {
            cancellation.ThrowIfCancellationRequested();
            await AdvanceAsync(next);
        }
    }

    private static SegmentProgress Sum(SegmentProgress a, SegmentProgress b) => new(a.Files + b.Files, a.Settled + b.Settled, new FrameCounts(
        a.Frames.Submitted + b.Frames.Submitted, a.Frames.Computed + b.Frames.Computed, a.Frames.Reused + b.Frames.Reused, a.Frames.Quarantined + b.Frames.Quarantined));

    private bool HasRoom() => open.Count < MaxSegments && open.Values.Sum(segment => segment.Files - segment.Settled) < MaxFiles;

    private async Task AdvanceAsync(int segment)
    {
        if (open.GetValueOrDefault(segment) is not { Done: true } progress)
        {
            open[segment] = progress = await grains.GetGrain<ISegmentGrain>(segment, run).AdvanceAsync();
            next = Math.Max(next, segment + 1);
        }

        var hasFrames = progress.Frames.Computed + progress.Frames.Reused > 0;
        if (progress.Done && (!hasFrames || await conclude(segment)))
        {
            open.Remove(segment);
            closed = Sum(closed, progress);
        }
    }
}
