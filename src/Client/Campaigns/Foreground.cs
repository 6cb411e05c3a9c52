using IcePipeline.Client.Commands;
using IcePipeline.Contracts;
using IcePipeline.Plans;

namespace IcePipeline.Client.Campaigns;

/// <summary>Runs a campaign to its end on a silo inside this process, showing progress, and answers with its report.</summary>
internal sealed class Foreground(Invocation call, LocalCampaigns campaigns, StartSilo startSilo)
{
    /// <summary>Called once the campaign is submitted.</summary>
    public Action<CampaignStatus>? Submitted { get; init; }

    public Task<int> RunAsync(CampaignRequest request)
    {
        // Faults are told before a silo is started for nothing.
        var output = Planner.Make(request, campaigns.Store.Location).Request.Output;
        return RunAsync(output, request.Output, client => client.SubmitAsync(request));
    }

    public async Task<int> RunAsync(string output, string shownOutput, Func<IcePipelineClient, Task<CampaignStatus>> submit)
    {
        RequireWritable(output);
        var campaign = CampaignRecord.IdOf(output);
        using var ours = await campaigns.TakeAsync(campaign, shownOutput, call.Cancellation);
        await using var silo = await startSilo(campaigns.Store, call.Cancellation);
        var client = new IcePipelineClient(silo.Grains);
        var status = await submit(client);
        Submitted?.Invoke(status);
        status = await FollowAsync(client, status);
        if (status.Phase != CampaignPhase.Finished)
        {
            var kept = $"{Wording.Count(status.Frames.Computed + status.Frames.Reused, "finished frame")} kept. To resume, run the same command again, or '{campaigns.Hint("retry", campaign)}'.";
            throw status.Phase == CampaignPhase.Refused
                ? new UnusableInputException(status.Error!)
                : new CommandFailedException($"{status.Error ?? "Stopped before finishing."}\n{kept}");
        }

        var report = await client.FetchReportAsync(campaign);
        return call.Answer(report, Summaries.Of(report, shownOutput), report.Frames.Quarantined > 0 ? ExitCode.Quarantined : ExitCode.Done);
    }

    /// <summary>The result folder is first written after some work; a mistake in it should not wait that long.</summary>
    public static void RequireWritable(string output)
    {
        var folder = output;
        while (!Directory.Exists(folder) && Path.GetDirectoryName(folder) is { } parent)
        {
            folder = parent;
        }

        try
        {
            File.Create(Path.Combine(folder, $".icepipe-{Guid.NewGuid():N}.part"), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new UnusableInputException($"--out {output} cannot be used: nothing can be written in {folder}.", fault);
        }
    }

    private async Task<CampaignStatus> FollowAsync(IcePipelineClient client, CampaignStatus status)
    {
        using var bar = call.Progress();
        try
        {
            await foreach (var news in client.FollowAsync(status.Campaign, call.Cancellation))
            {
                var frames = (status = news).Frames;
                switch (status.Phase)
                {
                    case CampaignPhase.Listing:
                        bar.Report("Listing", frames.Submitted, 0);
                        break;
                    case CampaignPhase.Tracing:
                        bar.Report("Tracing", Summaries.Done(frames), frames.Submitted, frames.Quarantined > 0 ? $"{frames.Quarantined:N0} quarantined" : "");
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
        catch (OperationCanceledException)
        {
            return await client.CancelAsync(status.Campaign);
        }
    }
}
