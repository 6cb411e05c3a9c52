using System.CommandLine;
using IcePipeline.Campaigns.Comparison;
using IcePipeline.Campaigns.Handover;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Storage;

namespace IcePipeline.Client.Campaigns;

/// <summary>
/// The campaigns of a folder store. Any number of processes may share one, each with a silo of its own; the process that runs a
/// campaign holds its lock. So what is running can be told, and stopped, without starting a silo.
/// </summary>
internal sealed class LocalCampaigns(FolderStore store)
{
    public static Option<string?> StoreOption { get; } = new("--store")
    {
        Description = "Where results are kept for reuse. [default: $ICEPIPE_STORE, else icepipe/store in your local data folder]",
        HelpName = "DIR",
    };

    public FolderStore Store => store;

    /// <summary>Whether the store is the one that a command with no --store would use.</summary>
    public bool IsDefault => store.Location == new FolderStore(DefaultStore()).Location;

    public static Argument<string> CampaignArgument() => new("CAMPAIGN") { Description = "A campaign's id or its result folder, or a training job's id." };

    public static LocalCampaigns For(Invocation call) => (call.Get(StoreOption) ?? DefaultStore()) is var folder && Locations.IsLocation(folder) && !Locations.IsBlob(folder)
        ? new(new FolderStore(folder))
        : throw new UnusableInputException("--store must be a path on this machine. A store on Azure is a cluster's: give it to 'icepipe serve', and use --cluster.");

    /// <summary>Takes the campaign for this process.</summary>
    public async Task<IDisposable> TakeAsync(string campaign, string output, CancellationToken cancellation)
    {
        try
        {
            // Those who only look hold the lock for an instant.
            return await FileLock.TakeAsync(store.LockPath(campaign), TimeSpan.FromSeconds(0.5), cancellation) ?? throw new UnusableInputException(
                $"{output} is being written by another icepipe. Wait for it, stop it with '{Hint("cancel", campaign)}', or choose another --out.");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new UnusableInputException($"The store {store.Location} cannot be written ({fault.Message}). Choose another with --store.", fault);
        }
    }

    public async Task<CampaignRecord> FindAsync(string idOrFolder)
    {
        var record = CampaignRecord.IsId(idOrFolder) ? await store.ReadCampaignAsync(idOrFolder) : null;
        return record ?? (Locations.IsLocation(idOrFolder) ? await FindByFolderAsync(Locations.Resolve(idOrFolder)) : null)
            ?? throw new UnusableInputException($"There is no campaign '{idOrFolder}' in the store {store.Location}. " + (File.Exists(Path.Combine(store.Location, FolderStore.Marker))
                ? "'icepipe status' lists those there are."
                : "No store is there. If it was unmounted or moved, its campaigns are held up until it is back."));
    }

    /// <summary>Asks the process that runs a campaign to stop, and waits until it has.</summary>
    public async Task<CampaignStatus> CancelAsync(CampaignRecord record, CancellationToken cancellation)
    {
        // A process that has only just started has not yet recorded its run, so the request is made again.
        var campaign = record.Status.Campaign;
        for (var seconds = 0; seconds < 30; seconds++, record = await FindAsync(campaign))
        {
            if (record.Status.Running)
            {
                await store.CreateAsync(CampaignRecord.CancelKey(record.Setup.Run), [], cancellation);
            }

            if (await FileLock.TakeAsync(store.LockPath(campaign), TimeSpan.FromSeconds(1), cancellation) is { } stopped)
            {
                stopped.Dispose();
                if (await FindAsync(campaign) is { Status: { Running: false } status })
                {
                    return status;
                }

                // A cluster holds no lock of the campaign's own.
                await Task.Delay(TimeSpan.FromSeconds(1), cancellation);
            }
        }

        throw new CommandFailedException($"{campaign} was asked to stop, and has not yet. Its process may be suspended.");
    }

    /// <summary>A command to show the user, with the store if that needs saying.</summary>
    public string Hint(string command, string campaign) =>
        $"icepipe {command} {campaign}{(IsDefault ? "" : $" --store {MessageText.Quoted(store.Location)}")}";

    // One store for all of a user's runs, so that neither another --out nor moved files cost any inference.
    public static string DefaultStore() =>
        Environment.GetEnvironmentVariable("ICEPIPE_STORE") is { Length: > 0 } chosen ? chosen
        : Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify) is { Length: > 0 } data
            ? Path.Combine(data, "icepipe", "store")
            : ".icepipe";

    private async Task<CampaignRecord?> FindByFolderAsync(string folder) =>
        await store.ReadCampaignAsync(CampaignRecord.IdOf(folder)) ?? (Locations.IsFolder(folder) && ResultDocuments.IsWhole(folder) ? new ReceivedResult(folder).Record() : null);
}
