using System.Text.RegularExpressions;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Campaigns.ResultFolders;

/// <summary>A frame of a result, known by what it is and not by where its file lay or what its transect is called.</summary>
/// <param name="Id">Its segment and number, such as 20120330_04_001, or else its file's stem.</param>
/// <param name="Digest">The SHA-256 of its file.</param>
internal sealed partial record ResultFrame(string Id, string Digest, FrameKind Kind)
{
    /// <param name="recording">What the file's contents say; null if it has not been parsed.</param>
    public static ResultFrame Of(string path, string digest, Recording? recording)
    {
        var name = FrameName.Parse(path);
        recording = name.Complete(recording ?? new Recording(Picture: name.IsPicture));
        return new ResultFrame(name.Id, digest, new FrameKind(recording.Season, RadarKinds.Of(recording.Radar), recording.Picture));
    }

    public static ResultFrame Of(string root, FrameOutcome traced) => Of($"{root}/{traced.Path}", traced.Digest!, traced.Recording);

    /// <summary>Whether an id names one frame of the archive. Any two pictures may be called figure1.</summary>
    public static bool IsArchiveId(string id) => ArchiveId().IsMatch(id);

    [GeneratedRegex(@"\A[0-9]{8}_[0-9]+_[0-9]+\z")]
    private static partial Regex ArchiveId();
}

/// <summary>What tells frames with one id apart. A season or radar that is not known is null.</summary>
internal sealed record FrameKind(string? Season, string? Radar, bool Picture)
{
    /// <summary>A picture has no navigation or times, so it cannot take the place of a data file.</summary>
    public bool CanReplace(FrameKind earlier) => Agree(Season, earlier.Season) && Agree(Radar, earlier.Radar) && (earlier.Picture || !Picture);

    private static bool Agree(string? a, string? b) => a is null || b is null || a.Equals(b, StringComparison.OrdinalIgnoreCase);
}
