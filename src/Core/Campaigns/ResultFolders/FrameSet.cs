using IcePipeline.Storage;

namespace IcePipeline.Campaigns.ResultFolders;

/// <summary>The frames that a run makes. It keeps only hashes, since there may be half a million.</summary>
internal sealed class FrameSet
{
    private readonly CompactSet digests = new();
    private readonly Dictionary<FrameKind, CompactSet> idsByKind = [];

    public FrameSet(IEnumerable<ResultFrame> frames)
    {
        foreach (var frame in frames)
        {
            Add(frame);
        }
    }

    public void Add(ResultFrame frame)
    {
        digests.Add(frame.Digest);
        if (ResultFrame.IsArchiveId(frame.Id))
        {
            idsByKind.TryAdd(frame.Kind, new CompactSet());
            idsByKind[frame.Kind].Add(frame.Id);
        }
    }

    /// <summary>Whether it has the same bytes, or another file of the same frame, such as a new download or another product.</summary>
    public bool Covers(ResultFrame earlier) =>
        digests.Contains(earlier.Digest) || idsByKind.Any(ids => ids.Key.CanReplace(earlier.Kind) && ids.Value.Contains(earlier.Id));
}
