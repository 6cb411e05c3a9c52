using IcePipeline.Contracts;
using IcePipeline.Storage;

namespace IcePipeline.Plans;

internal static class CampaignRecords
{
    public static Task<CampaignRecord?> ReadCampaignAsync(this IStore store, string campaign) =>
        store.ReadJobStateAsync<CampaignRecord>(CampaignRecord.Key(campaign), campaign);

    /// <summary>The newest first.</summary>
    public static async Task<CampaignStatus[]> ListCampaignsAsync(this IStore store)
    {
        var statuses = new List<CampaignStatus>();
        await foreach (var key in store.ListAsync(CampaignRecord.Folder))
        {
            if (await store.ReadCampaignAsync(key[CampaignRecord.Folder.Length..]) is { } record)
            {
                statuses.Add(record.Status);
            }
        }

        return [.. statuses.OrderByDescending(status => status.Started)];
    }
}
