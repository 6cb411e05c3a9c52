using IcePipeline.Contracts;
using IcePipeline.Storage;

namespace IcePipeline.Plans;

/// <summary>Reads campaigns as they stand. On a folder store, locks tell a running campaign from one whose process is gone.</summary>
internal static class CampaignRecords
{
    /// <summary>The lock that every silo of a cluster shares while it lives.</summary>
    public const string ClusterLock = "serve";

    public static async Task<CampaignRecord?> ReadCampaignAsync(this IStore store, string campaign)
    {
        var record = await store.GetAsync<CampaignRecord>(CampaignRecord.Key(campaign));
        if (record is not { Status.Running: true } || store is not FolderStore folder)
        {
            return record;
        }

        using var unheld = FileLock.TryTake(folder.LockPath(record.OnCluster ? ClusterLock : campaign));

        // It may have ended properly since the first reading.
        record = await store.GetAsync<CampaignRecord>(CampaignRecord.Key(campaign));
        return unheld is not null && record is { Status.Running: true } ? record with { Status = record.Status with { Phase = CampaignPhase.Interrupted } } : record;
    }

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
