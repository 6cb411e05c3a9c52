using System.CommandLine;
using IcePipeline.Client.Commands;
using IcePipeline.Contracts;
using IcePipeline.Plans;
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

    public static Argument<string> CampaignArgument() => new("CAMPAIGN") { Description = "A campaign's id, or its result folder." };

    public static LocalCampaigns For(Invocation call) => call.Get(StoreOption) switch
    {
        null => new(new FolderStore(DefaultStore())),
        var folder when string.IsNullOrWhiteSpace(folder) || folder.Contains("://", StringComparison.Ordinal) =>
            throw new UnusableInputException("--store must be a path on this machine."),
        var folder => new(new FolderStore(folder)),
    };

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
        var record = CampaignRecord.IsId(idOrFolder) ? await ReadAsync(idOrFolder) : null;
        return record ?? (idOrFolder.Length > 0 ? await ReadAsync(CampaignRecord.IdOf(Locations.Resolve(idOrFolder))) : null)
            ?? throw new UnusableInputException($"There is no campaign '{idOrFolder}' in the store {store.Location}. 'icepipe status' lists those there are.");
    }

    /// <summary>The newest first.</summary>
    public async Task<IReadOnlyList<CampaignStatus>> ListAsync()
    {
        var statuses = new List<CampaignStatus>();
        await foreach (var key in store.ListAsync(CampaignRecord.Folder))
        {
            if (await ReadAsync(key[CampaignRecord.Folder.Length..]) is { } record)
            {
                statuses.Add(record.Status);
            }
        }

        return [.. statuses.OrderByDescending(status => status.Started)];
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
                return (await FindAsync(campaign)).Status;
            }
        }

        throw new CommandFailedException($"{campaign} was asked to stop, and has not yet. Its process may be suspended.");
    }

    /// <summary>A command to show the user, with the store if that needs saying.</summary>
    public string Hint(string command, string campaign) =>
        $"icepipe {command} {campaign}{(IsDefault ? "" : $" --store {(store.Location.Any(char.IsWhiteSpace) ? $"\"{store.Location}\"" : store.Location)}")}";

    // One store for all of a user's runs, so that neither another --out nor moved files cost any inference.
    private static string DefaultStore() =>
        Environment.GetEnvironmentVariable("ICEPIPE_STORE") is { Length: > 0 } chosen ? chosen
        : Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify) is { Length: > 0 } data
            ? Path.Combine(data, "icepipe", "store")
            : ".icepipe";

    private async Task<CampaignRecord?> ReadAsync(string campaign)
    {
        var record = await store.GetAsync<CampaignRecord>(CampaignRecord.Key(campaign));
        if (record is not { Status.Running: true })
        {
            return record;
        }

        using var unheld = FileLock.TryTake(store.LockPath(campaign));

        // It may have ended properly since the first reading.
        record = await store.GetAsync<CampaignRecord>(CampaignRecord.Key(campaign));
        return unheld is not null && record is { Status.Running: true } ? record with { Status = record.Status with { Phase = CampaignPhase.Interrupted } } : record;
    }
}
