using IcePipeline.Contracts;
using IcePipeline.Plans;

namespace IcePipeline.Silo.Api.Campaigns;

/// <summary>How fast campaigns are going, from the statuses that were asked for lately. Reused frames fly by, so a run's mean can be far off.</summary>
internal sealed class Pace
{
    private static readonly TimeSpan Window = TimeSpan.FromMinutes(1), Enough = TimeSpan.FromSeconds(5);

    private readonly Dictionary<string, (string Run, List<(DateTimeOffset At, int Done)> Seen)> campaigns = [];

    public static int Done(FrameCounts frames) => frames.Computed + frames.Reused + frames.Quarantined;

    /// <summary>Over the last minute if the run was watched in it, and otherwise since it started. Null before the first frame.</summary>
    public double? FramesPerSecond(CampaignRecord record)
    {
        var (status, done) = (record.Status, Done(record.Status.Frames));
        var (since, before) = Note(record, done) ?? (status.Started, 0);
        return done > 0 && status.Updated > since ? Math.Max(0, done - before) / (status.Updated - since).TotalSeconds : null;
    }

    private (DateTimeOffset At, int Done)? Note(CampaignRecord record, int done)
    {
        var status = record.Status;
        lock (campaigns)
        {
            if (status.Phase != CampaignPhase.Tracing)
            {
                campaigns.Remove(status.Campaign);
                return null;
            }

            var seen = campaigns.TryGetValue(status.Campaign, out var known) && known.Run == record.Setup.Run ? known.Seen : [];
            campaigns[status.Campaign] = (record.Setup.Run, seen);
            seen.RemoveAll(sample => status.Updated - sample.At > Window);
            if (seen.Count == 0 || seen[^1].At < status.Updated)
            {
                seen.Add((status.Updated, done));
            }

            return status.Updated - seen[0].At >= Enough ? seen[0] : null;
        }
    }
}
