using IcePipeline.Contracts;

namespace IcePipeline.Silo.Api.Cluster;

/// <summary>The running campaigns of all silos together.</summary>
/// <param name="HeldUp">How many of the campaigns are waiting for something to be mended.</param>
/// <param name="FramesPerSecond">Frames computed, over about the last minute. Reused frames do not count.</param>
/// <param name="SecondsLeft">Until the last frame is traced. Null unless frames are being computed, and while any campaign is held up.</param>
internal sealed record ClusterProgress(int Campaigns, int HeldUp, int FramesLeft, double? FramesPerSecond, double? SecondsLeft, DateTimeOffset? ExpectedEnd)
{
    public static ClusterProgress Of(IEnumerable<CampaignStatus> campaigns, DateTimeOffset now)
    {
        var running = campaigns.Where(status => status.Running).ToList();
        var (heldUp, left) = (running.Count(status => status.WaitingFor is not null), running.Sum(status => status.FramesLeft));
        var speed = running.Where(status => status.Phase == CampaignPhase.Tracing).Sum(status => status.FramesPerSecond ?? 0);
        double? seconds = speed > 0 && heldUp == 0 ? Math.Round(left / speed) : null;
        return new ClusterProgress(running.Count, heldUp, left, speed > 0 ? Math.Round(speed, 3) : null, seconds, seconds is null ? null : now.AddSeconds(seconds.Value));
    }
}
