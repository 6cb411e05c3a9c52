using System.Runtime.CompilerServices;
using System.Text.Json;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs;
using IcePipeline.Storage;

namespace IcePipeline.Client;

/// <summary>Submits campaigns to a cluster, follows and cancels them, and fetches their results.</summary>
/// <param name="cluster">A connected Orleans client; <see cref="ClusterConnection"/> makes one. Cancelling a call's token ends only the wait, never the campaign.</param>
public sealed class IcePipelineClient(IGrainFactory cluster)
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(0.5), RetryTimeout = TimeSpan.FromSeconds(45);

    internal IClusterGrain AnySilo => cluster.GetGrain<IClusterGrain>(0);

    /// <summary>Starts a campaign and returns, once it is known to lose no earlier result. Submitting it again joins it, resumes it, or brings its result up to date.</summary>
    /// <exception cref="UnusableInputException">The request has faults, or would lose results and does not say to replace them. The message lists all.</exception>
    public async Task<CampaignStatus> SubmitAsync(CampaignRequest request, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(request);
        var campaign = await IdentifyAsync(request.Output, cancellation);
        await RefuseLossesAsync(campaign, request.Absolute(), cancellation);
        return await AskAsync(campaign, grain => grain.SubmitAsync(request.Absolute()), cancellation);
    }

    /// <summary>Every campaign of the cluster's store, the newest first.</summary>
    public async Task<IReadOnlyList<CampaignStatus>> ListAsync(CancellationToken cancellation = default) => await WithRetriesAsync(AnySilo.ListCampaignsAsync, cancellation);

    /// <exception cref="UnusableInputException">There is no such campaign.</exception>
    public Task<CampaignStatus> GetStatusAsync(string campaign, CancellationToken cancellation = default) =>
        AskAsync(campaign, grain => grain.GetStatusAsync(), cancellation);

    /// <summary>Each new status, ending with the first that is not <see cref="CampaignStatus.Running"/>. It waits out the loss of every silo.</summary>
    public async IAsyncEnumerable<CampaignStatus> FollowAsync(string campaign, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        var start = TimeProvider.System.GetTimestamp();
        for (CampaignStatus? last = null; last is not { Running: false };)
        {
            await Task.Delay(last is null ? TimeSpan.Zero : Polling.PauseAfter(TimeProvider.System.GetElapsedTime(start)), cancellation);
            CampaignStatus status;
            try
            {
                status = await GetStatusAsync(campaign, cancellation);
            }
            catch (OutageException fault) when (last is not null)
            {
                status = last with { WaitingFor = fault.Message };
            }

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
    /// <exception cref="UnusableInputException">Its input has moved or lost frames. The campaign stays as it was.</exception>
    public async Task<CampaignStatus> RetryAsync(string campaign, CancellationToken cancellation = default)
    {
        await RefuseLossesAsync(campaign, request: null, cancellation);
        return await AskAsync(campaign, grain => grain.RetryAsync(), cancellation);
    }

    /// <summary>Takes a campaign out of the cluster's store. Its result folder stays as it is.</summary>
    /// <exception cref="UnusableInputException">It is running, or there is no such campaign.</exception>
    public Task<CampaignStatus> RemoveAsync(string campaign, CancellationToken cancellation = default) =>
        AskAsync(campaign, grain => grain.RemoveAsync(), cancellation);

    /// <summary>The report of a finished campaign.</summary>
    public async Task<CampaignReport> FetchReportAsync(string campaign, CancellationToken cancellation = default)
    {
        await using var file = await FetchFileAsync(campaign, ResultFolder.ReportFile, cancellation);
        var report = (await JsonSerializer.DeserializeAsync<CampaignReport>(file, Json.Options, cancellation))!;
        StoredVersion.Check($"The report of {campaign}", report.FormatVersion, CampaignReport.CurrentFormatVersion);
        return report;
    }

    /// <summary>Opens a file of a finished campaign, such as "transects/ID/layers.csv". It comes through a silo, whole.</summary>
    /// <exception cref="InvalidOperationException">The campaign has not finished.</exception>
    public async Task<Stream> FetchFileAsync(string campaign, string path, CancellationToken cancellation = default)
    {
        var status = await GetStatusAsync(campaign, cancellation);
        var file = HasReport(status)
            ? await WithRetriesAsync(() => AnySilo.ReadResultAsync(campaign, path), cancellation)
            : throw new InvalidOperationException($"The campaign {campaign} has not finished.");
        return new MemoryStream(file.Bytes ?? throw new UnusableInputException(file.Refusal!), writable: false);
    }

    /// <summary>A campaign in which every file was quarantined has failed, but has a report with the causes.</summary>
    internal static bool HasReport(CampaignStatus status) =>
        status.Phase == CampaignPhase.Finished || (status.Phase == CampaignPhase.Failed && status.Frames.AllQuarantined());

    /// <summary>Makes a call again while silos come and go.</summary>
    /// <exception cref="OutageException">It has not succeeded for some time.</exception>
    internal static async Task<T> WithRetriesAsync<T>(Func<Task<T>> call, CancellationToken cancellation)
    {
        for (var start = TimeProvider.System.GetTimestamp(); ; await Task.Delay(RetryInterval, cancellation))
        {
            try
            {
                return await call().WaitAsync(cancellation);
            }
            catch (Exception fault) when ((PassingFaults.Includes(fault) || fault is OperationCanceledException) && !cancellation.IsCancellationRequested)
            {
                if (TimeProvider.System.GetElapsedTime(start) > RetryTimeout)
                {
                    throw fault as OutageException ?? new OutageException($"The cluster does not answer: {fault.Message}");
                }
            }
        }
    }

    internal Task<string> IdentifyAsync(string output, CancellationToken cancellation) => WithRetriesAsync(() => AnySilo.IdentifyAsync(Locations.Absolute(output)), cancellation);

    private async Task RefuseLossesAsync(string campaign, CampaignRequest? request, CancellationToken cancellation)
    {
        var check = cluster.GetGrain<IResultCheckGrain>(Guid.NewGuid());
        ResultCheckAnswer? answer = null;
        while (answer is null)
        {
            answer = await WithRetriesAsync(() => check.AdvanceAsync(campaign, request), cancellation);
        }

        if (answer.Refusal is not null)
        {
            throw UnusableInputException.Relayed(answer.Refusal);
        }
    }

    private async Task<CampaignStatus> AskAsync(string campaign, Func<ICampaignGrain, Task<CampaignReply>> ask, CancellationToken cancellation)
    {
        var reply = CampaignRecord.IsId(campaign)
            ? await WithRetriesAsync(() => ask(cluster.GetGrain<ICampaignGrain>(campaign)), cancellation)
            : new CampaignReply(null, $"'{campaign}' is not a campaign's id.");
        return reply.Status ?? throw UnusableInputException.Relayed(reply.Refusal!);
    }
}
