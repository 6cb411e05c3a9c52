using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Grains.Campaign;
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
        campaigns.MapDelete("/{campaign}", RemoveAsync).Named("RemoveCampaign", "Take a campaign that is not running off the list. Its result folder stays.");
    }

    public static async Task<CampaignRecord> FindCampaignAsync(this IStore store, string campaign) =>
        (CampaignRecord.IsId(campaign) ? await store.ReadCampaignAsync(campaign) : null) ?? throw NoSuchCampaign(campaign);

    /// <summary>JSON's rules on null do not reach into lists.</summary>
    public static CampaignRequest Checked(this CampaignRequest request) =>
        request.Firn.Cores.Concat<object?>(request.Firn.Ties).Concat(request.Exports ?? []).Contains(null) ? throw ProblemException.BadRequest("No list may hold null.") : request;

    private static ProblemException NoSuchCampaign(string campaign) => ProblemException.NotFound($"There is no campaign '{campaign}' in this store.");

    private static async Task<Page<CampaignView>> ListAsync(CampaignQueries campaigns, int offset = 0, int limit = 100)
    {
        var page = Page.Of(await campaigns.ListAsync(), offset, limit);
        return new Page<CampaignView>(page.Total, page.Offset, [.. page.Items.Select(CampaignView.Of)]);
    }

    private static async Task<CampaignView> GetAsync(string campaign, CampaignQueries campaigns) =>
        CampaignView.Of((CampaignRecord.IsId(campaign) ? await campaigns.FindAsync(campaign) : null) ?? throw NoSuchCampaign(campaign));

    private static async Task<Accepted<CampaignView>> SubmitAsync(CampaignRequest request, IStore store, SiloLink silo, CancellationToken cancellation)
    {
        var campaign = (await silo.Client.SubmitAsync(request.Checked(), cancellation)).Campaign;
        return TypedResults.Accepted($"{ApiRoutes.Root}/campaigns/{campaign}", CampaignView.Of(await store.FindCampaignAsync(campaign)));
    }

    private static async Task<CampaignView> CancelAsync(string campaign, CampaignQueries campaigns, SiloLink silo, CancellationToken cancellation)
    {
        await GetAsync(campaign, campaigns);
        await silo.Client.CancelAsync(campaign, cancellation);
        return await GetAsync(campaign, campaigns);
    }

    private static async Task<NoContent> RemoveAsync(string campaign, IStore store, SiloLink silo, CancellationToken cancellation)
    {
        await store.FindCampaignAsync(campaign);
        await silo.Client.RemoveAsync(campaign, cancellation);
        return TypedResults.NoContent();
    }

    private static async Task<CampaignView> RetryAsync(string campaign, IStore store, SiloLink silo, CancellationToken cancellation)
    {
        // A command may have run it, with no roots to keep to.
        var status = (await store.FindCampaignAsync(campaign)).Status;
        if (!Locations.MayRead(status.Input) || !Locations.MayWrite(status.Output))
        {
            throw new UnusableInputException($"{status.Input} or {status.Output} is outside the silo's roots. 'icepipe serve --root' sets them.");
        }

        await silo.Client.RetryAsync(campaign, cancellation);
        return CampaignView.Of(await store.FindCampaignAsync(campaign));
    }
}
