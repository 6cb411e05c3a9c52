using System.Runtime.CompilerServices;
using System.Text.Json;
using IcePipeline.Contracts;
using IcePipeline.Plans;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Client;

/// <summary>Submits campaigns to a cluster, follows and cancels them, and fetches their results.</summary>
/// <param name="cluster">A connected Orleans client. Cancelling a call's token ends only the wait, never the campaign.</param>
public sealed class IcePipelineClient(IGrainFactory cluster)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    /// <summary>Starts a campaign and returns at once. Submitting it again joins it, resumes it, or brings its result up to date.</summary>
    /// <exception cref="UnusableInputException">The request has faults, all of which the message lists.</exception>
    public async Task<CampaignStatus> SubmitAsync(CampaignRequest request, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(request);
        var output = string.IsNullOrWhiteSpace(request.Output) ? "" : Locations.Resolve(request.Output);
        return await AskAsync(CampaignRecord.IdOf(output), campaign => campaign.SubmitAsync(request), cancellation);
    }

    /// <exception cref="UnusableInputException">There is no such campaign.</exception>
    public Task<CampaignStatus> GetStatusAsync(string campaign, CancellationToken cancellation = default) =>
        AskAsync(campaign, grain => grain.GetStatusAsync(), cancellation);

    /// <summary>Each new status, ending with the first that is not <see cref="CampaignStatus.Running"/>.</summary>
    public async IAsyncEnumerable<CampaignStatus> FollowAsync(string campaign, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        for (CampaignStatus? last = null; last is not { Running: false };)
        {
            await Task.Delay(last is null ? TimeSpan.Zero : PollInterval, cancellation);
            var status = await GetStatusAsync(campaign, cancellation);
            if (status != last)
            {
                yield return last = status;
            }
        }
    }

    /// <summary>Stops a campaign. Its finished frames are kept for the next submission.</summary>
    public Task<CampaignStatus> CancelAsync(string campaign, CancellationToken cancellation = default) =>
        AskAsync(campaign, grain => grain.CancelAsync(), cancellation);

    /// <summary>Starts a campaign again with the settings it had, and tries every quarantined frame anew.</summary>
    public Task<CampaignStatus> RetryAsync(string campaign, CancellationToken cancellation = default) =>
        AskAsync(campaign, grain => grain.RetryAsync(), cancellation);

    /// <summary>The report of a finished campaign.</summary>
    public async Task<CampaignReport> FetchReportAsync(string campaign, CancellationToken cancellation = default)
    {
        await using var file = await FetchFileAsync(campaign, ResultFolder.ReportFile, cancellation);
        var report = (await JsonSerializer.DeserializeAsync<CampaignReport>(file, Json.Options, cancellation))!;
        StoredVersion.Check($"The report of {campaign}", report.FormatVersion, CampaignReport.CurrentFormatVersion);
        return report;
    }

    /// <summary>Opens a file of a finished campaign, such as "transects/ID/layers.csv". The caller must be able to reach the result folder.</summary>
    /// <exception cref="InvalidOperationException">The campaign has not finished.</exception>
    public async Task<Stream> FetchFileAsync(string campaign, string path, CancellationToken cancellation = default)
    {
        var status = await GetStatusAsync(campaign, cancellation);
        return status.Phase == CampaignPhase.Finished
            ? Locations.OpenTree(status.Output).OpenRead(path)
            : throw new InvalidOperationException($"The campaign {campaign} has not finished.");
    }

    private async Task<CampaignStatus> AskAsync(string campaign, Func<ICampaignGrain, Task<CampaignReply>> ask, CancellationToken cancellation)
    {
        var reply = CampaignRecord.IsId(campaign)
            ? await ask(cluster.GetGrain<ICampaignGrain>(campaign)).WaitAsync(cancellation)
            : new CampaignReply(null, $"'{campaign}' is not a campaign's id.");
        return reply.Status ?? throw new UnusableInputException(reply.Refusal!);
    }
}
