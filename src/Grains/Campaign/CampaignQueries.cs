using System.Text.Json;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Grains.Jobs;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Campaign;

/// <summary>Reads campaigns for those who watch a cluster. While the store is away, the running ones are read from their grains' memory.</summary>
internal sealed class CampaignQueries(IGrainFactory grains, IStore store, StoreMonitor monitor, IClusterMembershipService membership)
{
    /// <summary>Null if there is no such campaign.</summary>
    public async Task<CampaignRecord?> FindAsync(string campaign) => (await ReadAsync(
        async () => await store.ReadCampaignAsync(campaign) is { } record ? [record] : [],
        () => Task.FromResult<List<GrainId>>([grains.GetGrain<ICampaignGrain>(campaign).GetGrainId()]))).FirstOrDefault();

    /// <summary>Those that are running, and then the newest first.</summary>
    public async Task<List<CampaignRecord>> ListAsync()
    {
        var records = await ReadAsync(store.ReadCampaignsAsync, FindActiveGrainsAsync);
        return [.. records.OrderByDescending(record => (record.Running, record.Status.Started))];
    }

    // The silos are named, since Orleans would otherwise look them up in the store that is away.
    private async Task<List<GrainId>> FindActiveGrainsAsync()
    {
        var type = grains.GetGrain<ICampaignGrain>("any").GetGrainId().Type;
        SiloAddress[] silos = [.. membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active).Select(member => member.SiloAddress)];
        return [.. (await grains.GetGrain<IManagementGrain>(0).GetDetailedGrainStatistics(hostsIds: silos)).Select(grain => grain.GrainId).Where(id => id.Type == type)];
    }

    private async Task<List<CampaignRecord>> ReadAsync(Func<Task<List<CampaignRecord>>> readStored, Func<Task<List<GrainId>>> findGrains)
    {
        try
        {
            return monitor.Problem is { } problem ? throw new OutageException(problem) : await readStored();
        }
        catch (OutageException)
        {
            var live = await Task.WhenAll((await findGrains()).Select(id => grains.GetGrain<IJobGrain>(id).GetLiveRecordAsync()));
            if (live.OfType<string>().Select(json => JsonSerializer.Deserialize<CampaignRecord>(json, Json.Compact)!).ToList() is [_, ..] records)
            {
                return records;
            }

            throw;
        }
    }
}
