using IcePipeline.Contracts;
using IcePipeline.Plans;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Campaign;

/// <summary>One loop's hold on a campaign's record. A loop whose silo was given up for dead finds the record no longer its own.</summary>
internal sealed class CampaignLedger(IStore store, CampaignRecord taken)
{
    public RunSetup Setup { get; set; } = taken.Setup;

    /// <exception cref="SupersededException">Nothing was written.</exception>
    public Task SaveAsync(CampaignStatus status, CancellationToken cancellation) => store.UpdateAsync<CampaignRecord>(
        CampaignRecord.Key(status.Campaign),
        stored => stored is null || stored.Driver == taken.Driver ? taken with { Setup = Setup, Status = status } : throw new SupersededException(),
        cancellation);

    /// <summary>Removes the working documents of all the campaign's runs.</summary>
    public Task ClearAsync(CancellationToken cancellation) => Parallel.ForEachAsync(
        store.ListAsync(RunKeys.AllOf(taken.Status.Campaign), cancellation),
        new ParallelOptions { MaxDegreeOfParallelism = store is FolderStore ? 1 : 16, CancellationToken = cancellation },
        async (key, stop) => await store.DeleteAsync(key, stop));
}
