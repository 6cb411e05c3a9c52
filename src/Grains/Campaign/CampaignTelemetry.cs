using System.Diagnostics;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.Telemetry;
using IcePipeline.Contracts;
using Microsoft.Extensions.Logging;

namespace IcePipeline.Grains.Campaign;

/// <summary>The span, log lines and gauges of one run of a campaign.</summary>
internal sealed partial class CampaignTelemetry(CampaignRecord record, TimeProvider time, ILogger log)
{
    private Activity? span;
    private volatile Progress progress = new(record.Status.Phase, record.Status.Frames, 0);
    private long movedAt = time.GetTimestamp();

    /// <summary>They last until the result is disposed of.</summary>
    public IDisposable Begin(bool resumed)
    {
        span = Instruments.Span("campaign", record.Setup.TraceParent)?.SetTag("icepipe.campaign", record.Status.Campaign);
        Began(log, record.Status.Campaign, resumed ? "resumes" : "starts", record.Status.Input);
        return new Together(
        [
            span,
            Instruments.RunningCampaigns.Watch(() => 1),
            Instruments.RemainingFrames.Watch(() => Remaining(progress.Frames)),
            Instruments.CampaignStall.Watch(() => time.GetElapsedTime(Volatile.Read(ref movedAt)).TotalSeconds),
        ]);
    }

    /// <param name="concluded">The segments that are through the present step, which the status does not always tell.</param>
    public void Note(CampaignStatus status, int concluded)
    {
        if (new Progress(status.Phase, status.Frames, concluded) is var now && now != progress)
        {
            progress = now;
            Volatile.Write(ref movedAt, time.GetTimestamp());
        }
    }

    public void End(CampaignStatus last)
    {
        if (last.Error is not null)
        {
            span?.SetStatus(ActivityStatusCode.Error, last.Error);
            Failed(log, last.Campaign, last.Error);
            return;
        }

        Ended(log, last.Campaign, last.Phase, last.Frames.Computed, last.Frames.Reused, last.Frames.Quarantined);
    }

    private static int Remaining(FrameCounts frames) => frames.Submitted - frames.Computed - frames.Reused - frames.Quarantined;

    [LoggerMessage(LogLevel.Information, "{Campaign} {Beginning} on {Input}.")]
    private static partial void Began(ILogger log, string campaign, string beginning, string input);

    [LoggerMessage(LogLevel.Information, "{Campaign} is {Phase}: {Computed} frames computed, {Reused} reused, {Quarantined} quarantined.")]
    private static partial void Ended(ILogger log, string campaign, CampaignPhase phase, int computed, int reused, int quarantined);

    [LoggerMessage(LogLevel.Error, "{Campaign} ended undone: {Cause}")]
    private static partial void Failed(ILogger log, string campaign, string cause);

    private sealed record Progress(CampaignPhase Phase, FrameCounts Frames, int Concluded);

    private sealed class Together(IDisposable?[] parts) : IDisposable
    {
        public void Dispose() => Array.ForEach(parts, part => part?.Dispose());
    }
}
