using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Client.Campaigns;

/// <summary>What a command shows of a campaign, wherever that runs.</summary>
internal static class StatusDisplay
{
    /// <summary>Shows progress until the campaign ends, and gives its last status.</summary>
    public static async Task<CampaignStatus> FollowAsync(Invocation call, IcePipelineClient client, CampaignStatus status)
    {
        using var bar = call.Progress();
        await foreach (var news in client.FollowAsync(status.Campaign, call.Cancellation))
        {
            var frames = (status = news).Frames;
            switch (status.Phase)
            {
                case var _ when status.WaitingFor is { } cause:
                    bar.Report("Held up", 0, 0, cause);
                    break;
                case CampaignPhase.Listing:
                    bar.Report("Listing", frames.Submitted, 0);
                    break;
                case CampaignPhase.Tracing:
                    var left = status.SecondsLeft is { } seconds ? $"{MessageText.Duration(TimeSpan.FromSeconds(seconds))} left  " : "";
                    var quarantined = frames.Quarantined > 0 ? $"{frames.Quarantined:N0} quarantined" : "";
                    bar.Report("Tracing", Summaries.Done(frames), frames.Submitted, (left + quarantined).TrimEnd(), estimate: false);
                    break;
                case CampaignPhase.Scoring:
                    bar.Report("Scoring", 0, 0);
                    break;
                case CampaignPhase.Assembling:
                    bar.Report("Assembling segments", status.SegmentsAssembled, status.Segments);
                    break;
            }
        }

        return status;
    }

    /// <summary>Answers with the report of a campaign that has ended, or with why it has none.</summary>
    public static async Task<int> AnswerAsync(Invocation call, IcePipelineClient client, CampaignStatus status, string shownOutput, Func<string, string, string> hint)
    {
        if (!IcePipelineClient.HasReport(status))
        {
            var kept = $"{Words.Count(status.Frames.Computed + status.Frames.Reused, "finished frame")} kept. To resume, run the same command again, or '{hint("retry", status.Campaign)}'.";
            throw status.Phase == CampaignPhase.Refused
                ? UnusableInputException.Relayed(status.Error!)
                : new CommandFailedException([status.Error ?? "Stopped before finishing.", kept]);
        }

        var report = await client.FetchReportAsync(status.Campaign);
        return call.Answer(report, Summaries.Of(report, shownOutput), report.Frames.Quarantined > 0 ? ExitCode.Quarantined : ExitCode.Done);
    }
}
