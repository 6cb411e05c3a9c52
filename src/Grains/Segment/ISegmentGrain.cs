using IcePipeline.Campaigns.Plans;
using IcePipeline.Contracts;

namespace IcePipeline.Grains.Segment;

/// <summary>Chooses a segment's product, orders its frames, has them traced, and says when all are done. Its key is the segment's place in the run, and the run.</summary>
[Alias("segment")]
internal interface ISegmentGrain : IGrainWithIntegerCompoundKey
{
    /// <summary>Its files may lie in several folders, and so come in several calls.</summary>
    /// <param name="products">Those that the request asks for.</param>
    /// <param name="selective">Whether the request has a selection, which may leave out some of the frames.</param>
    Task AddFilesAsync(string id, string root, string[] paths, string[] products, bool selective);

    /// <summary>Queues what is not yet traced. Once all is, the <see cref="SegmentOutcome"/> is in the store.</summary>
    Task<SegmentProgress> AdvanceAsync();
}

/// <param name="Settled">The files dealt with, whether or not they proved to be frames.</param>
[GenerateSerializer, Immutable, Alias("segment-progress")]
internal sealed record SegmentProgress(int Files, int Settled, FrameCounts Frames)
{
    public bool Done => Settled == Files;
}

/// <summary>What became of each of a segment's files, in the frames' order, and then those that were not chosen.</summary>
internal sealed record SegmentOutcome(string Id, IReadOnlyList<FrameOutcome> Files);
