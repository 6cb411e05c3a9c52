using IcePipeline.Contracts;
using IcePipeline.Plans;
using IcePipeline.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace IcePipeline.Silo.Api.Campaigns;

internal static class CampaignRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var campaigns = api.MapGroup("/campaigns").WithTags("Campaigns");
        campaigns.MapGet("", ListAsync).Named("ListCampaigns", "The store's campaigns: those that are running, and then the newest first.");
        campaigns.MapPost("", SubmitAsync).Named("SubmitCampaign", "Start a campaign, and answer at once. Submitting it again joins it, resumes it or brings it up to date.");
        campaigns.MapGet("/{campaign}", GetAsync).Named("GetCampaign", "How far a campaign has come.");
        campaigns.MapPost("/{campaign}/cancel", CancelAsync).Named("CancelCampaign", "Stop a campaign. Its finished frames are kept.");
        campaigns.MapPost("/{campaign}/retry", RetryAsync).Named("RetryCampaign", "Run it again with the settings it had, trying its quarantined frames anew.");
    }

    public static async Task<CampaignRecord> FindCampaignAsync(this IStore store, string campaign) =>
        (CampaignRecord.IsId(campaign) ? await store.ReadCampaignAsync(campaign) : null) ?? throw ProblemException.NotFound($"There is no campaign '{campaign}' in this store.");

    public static async Task<List<CampaignRecord>> AllCampaignsAsync(this IStore store)
    {
        var records = new List<CampaignRecord?>();
        await foreach (var keys in store.ListAsync(CampaignRecord.Folder).Chunk(16))
        {
            records.AddRange(await Task.WhenAll(keys.Select(key => store.ReadCampaignAsync(key[CampaignRecord.Folder.Length..]))));
        }

        return [.. records.OfType<CampaignRecord>().OrderByDescending(record => (record.Status.Running, record.Status.Started))];
    }

    /// <summary>JSON's rules on null do not reach into lists.</summary>
    public static CampaignRequest Checked(this CampaignRequest request) =>
        request.Firn.Cores.Concat<object?>(request.Firn.Ties).Concat(request.Exports ?? []).Contains(null) ? throw ProblemException.BadRequest("No list may hold null.") : request;

    private static async Task<Page<CampaignView>> ListAsync(IStore store, Pace pace, int offset = 0, int limit = 100)
    {
        var page = Page.Of(await store.AllCampaignsAsync(), offset, limit);
        return new Page<CampaignView>(page.Total, page.Offset, [.. page.Items.Select(record => CampaignView.Of(record, pace))]);
    }

    // The grain knows what the store cannot: that storage is what a campaign waits for. But the page must not wait with it.
    private static async Task<CampaignView> GetAsync(string campaign, IStore store, Pace pace, SiloLink silo)
    {
        var record = await store.FindCampaignAsync(campaign);
        if (record is { Status.Running: true, OnCluster: true } && silo.State == "ready")
        {
            var asking = silo.Grains.GetGrain<ICampaignGrain>(campaign).GetStatusAsync();
            await ((Task)asking).WaitAsync(TimeSpan.FromSeconds(0.3)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            record = asking.IsCompletedSuccessfully && (await asking).Status is { } live ? record with { Status = record.Status with { WaitingFor = live.WaitingFor } } : record;
        }

        return CampaignView.Of(record, pace);
    }

    private static async Task<Accepted<CampaignView>> SubmitAsync(CampaignRequest request, IStore store, Pace pace, SiloLink silo, CancellationToken cancellation)
    {
        var campaign = (await silo.Client.SubmitAsync(request.Checked(), cancellation)).Campaign;
        return TypedResults.Accepted($"{ApiRoutes.Root}/campaigns/{campaign}", CampaignView.Of(await store.FindCampaignAsync(campaign), pace));
    }

    private static async Task<CampaignView> CancelAsync(string campaign, IStore store, Pace pace, SiloLink silo, CancellationToken cancellation)
    {
        await store.FindCampaignAsync(campaign);
        await silo.Client.CancelAsync(campaign, cancellation);
        return CampaignView.Of(await store.FindCampaignAsync(campaign), pace);
    }

    private static async Task<CampaignView> RetryAsync(string campaign, IStore store, Pace pace, SiloLink silo, CancellationToken cancellation)
    {
        // A command may have run it, with no roots to keep to.
        var status = (await store.FindCampaignAsync(campaign)).Status;
        if (!Locations.MayRead(status.Input) || !Locations.MayWrite(status.Output))
        {
            throw new UnusableInputException($"{status.Input} or {status.Output} is outside the silo's roots. 'icepipe serve --root' sets them.");
        }

        await silo.Client.RetryAsync(campaign, cancellation);
        return CampaignView.Of(await store.FindCampaignAsync(campaign), pace);
    }
}
