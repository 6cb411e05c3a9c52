using IcePipeline.Campaigns.Comparison;
using IcePipeline.Campaigns.Handover;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Outputs;
using IcePipeline.Silo.Api.Access;
using IcePipeline.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace IcePipeline.Silo.Api.Campaigns;

/// <param name="Output">The result folder.</param>
internal sealed record ResultToOpen(string Output);

/// <param name="Input">Where the frames are now; null if they lie where they did.</param>
internal sealed record RemakeOrder(string? Input = null);

/// <summary>Result folders that were made elsewhere, or with another store.</summary>
internal static class ReceivedRoutes
{
    private const int MaxFoldersSearched = 200;

    public static void Map(RouteGroupBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Campaigns");
        routes.MapGet("/results", FindAsync).RequireRateLimiting(Limits.Heavy).Named("ListUnopenedResults", "The roots, and the folders in them, that hold a result which is no campaign of this store.");
        routes.MapPost("/results", OpenAsync).Named("OpenResult", "List a result folder as a finished campaign. Nothing in the folder changes.");
        routes.MapPost("/campaigns/{campaign}/remake", RemakeAsync).Named("RemakeCampaign", "Make a result again in its own folder, with the model, settings and side inputs that it holds.");
    }

    private static async Task<IReadOnlyList<string>> FindAsync(Roots roots, IStore store)
    {
        var found = new List<string>();
        foreach (var folder in roots.Writable.Union(roots.ReadOnly).SelectMany(root => FoldersIn(root).Take(MaxFoldersSearched).Prepend(root)).Distinct())
        {
            if (Locations.MayRead(Locations.Join(folder, ResultFolder.ReportFile)) && ResultDocuments.IsWhole(folder) && !await store.ContainsAsync(CampaignRecord.Key(CampaignRecord.IdOf(folder))))
            {
                found.Add(folder);
            }
        }

        return found;
    }

    private static IEnumerable<string> FoldersIn(string root) =>
        Locations.OpenTree(root).List("").Where(entry => entry is { IsFolder: true, LinkTarget: null }).Select(entry => Locations.Join(root, entry.Name));

    private static async Task<CampaignView> OpenAsync(ResultToOpen result, IStore store)
    {
        var record = new ReceivedResult(result.Output).Record();
        await store.AddAsync(CampaignRecord.Key(record.Status.Campaign), record);
        return CampaignView.Of(await store.FindCampaignAsync(record.Status.Campaign));
    }

    private static async Task<CampaignView> RemakeAsync(string campaign, RemakeOrder order, IStore store, SiloLink silo, CancellationToken cancellation)
    {
        var result = new ReceivedResult((await store.FindCampaignAsync(campaign)).Status.Output);
        await silo.Client.SubmitAsync(await result.RemakeAsync(store, order.Input is null ? [] : [order.Input], output: null), cancellation);
        return CampaignView.Of(await store.FindCampaignAsync(campaign));
    }
}
