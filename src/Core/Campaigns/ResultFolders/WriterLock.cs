using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Outputs;
using IcePipeline.Storage;
using IcePipeline.Storage.Blobs;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.ResultFolders;

/// <summary>
/// Keeps the runs of other stores out of a result folder. A store lets only one of its own runs have a folder, so its processes share
/// the lock: a restarted run, or the silo that takes over from a frozen one, has nothing to wait for.
/// </summary>
internal static class WriterLock
{
    private const string Folder = $"{ResultFolder.Hidden}/writers";

    /// <exception cref="UnusableInputException">A run of another store has the folder.</exception>
    public static async Task<IAsyncDisposable> TakeAsync(IStore store, string output, CancellationToken cancellation)
    {
        // It is among the run's working documents, and so lasts until the campaign finishes.
        var key = $"runs/{CampaignRecord.IdOf(output)}/writer";
        await store.AddAsync(key, new Writer(Guid.NewGuid()), cancellation);
        var owner = (await store.RequireAsync<Writer>(key, cancellation)).Id;

        var place = Locations.Join(output, Folder);
        if (!Locations.MayWrite(place))
        {
            throw new UnusableInputException($"{place} is outside the roots where the silo may write.");
        }

        var held = Locations.IsBlob(output)
            ? await BlobLease.TryTakeAsync(AzureAccount.Current, BlobLocation.Parse(place), owner, cancellation)
            : await FolderLock.TryTakeAsync(place, owner, cancellation);
        return held ?? throw new UnusableInputException($"{output} is being written by another icepipe, with another store. Wait for it, or choose another --out.");
    }

    private sealed record Writer(Guid Id);
}
