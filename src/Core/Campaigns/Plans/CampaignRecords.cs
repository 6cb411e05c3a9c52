using IcePipeline.Contracts;
using IcePipeline.Storage;

namespace IcePipeline.Campaigns.Plans;

internal static class CampaignRecords
{
    public static Task<CampaignRecord?> ReadCampaignAsync(this IStore store, string campaign) =>
        store.ReadJobStateAsync<CampaignRecord>(CampaignRecord.Key(campaign), campaign);

    /// <summary>The newest first.</summary>
    public static async Task<List<CampaignRecord>> ReadCampaignsAsync(this IStore store)
    {
        var records = new List<CampaignRecord?>();
        await foreach (var keys in store.ListAsync(CampaignRecord.Folder).Chunk(16))
        {
            records.AddRange(await Task.WhenAll(keys.Select(key => store.ReadCampaignAsync(key[CampaignRecord.Folder.Length..]))));
        }

        return [.. records.OfType<CampaignRecord>().OrderByDescending(record => record.Status.Started)];
    }

    public static async Task<CampaignStatus[]> ListCampaignsAsync(this IStore store) => [.. (await store.ReadCampaignsAsync()).Select(record => record.Status)];
}
