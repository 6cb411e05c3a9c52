using IcePipeline.Campaigns.Plans;
using IcePipeline.Contracts;
using IcePipeline.Storage;

namespace IcePipeline.Campaigns.Schedules;

/// <summary>A run that a schedule has decided on. It is recorded before it is submitted.</summary>
/// <param name="Request">Its model is the start of the digest, which also names the folder.</param>
/// <param name="InputState">The <see cref="Schedules.InputState"/> from before the run listed its input.</param>
/// <param name="EarlierRun">The campaign's run until then. While the campaign still has that one, this one has not been submitted.</param>
internal sealed record ScheduledRun(CampaignRequest Request, string Campaign, string ModelDigest, string InputState, string? EarlierRun);

/// <summary>The folder of one model's results.</summary>
/// <param name="Folder">Its name within the schedule's root.</param>
/// <param name="InputState">What it was made from; null once a run has set out to replace it.</param>
internal sealed record ScheduledResult(string Folder, string ModelDigest, string? InputState, DateTimeOffset Finished, FrameCounts Frames);

/// <summary>A schedule and its durable state.</summary>
/// <param name="Id">Tells it from an earlier schedule of the same name.</param>
/// <param name="Request">Its model is a name, and its output the root under which each model has a folder.</param>
/// <param name="Due">The first tick that has not been taken. However many have passed since, they count as one.</param>
internal sealed record ScheduleRecord(string Name, Guid Id, string Cron, CampaignRequest Request, DateTimeOffset Due)
{
    /// <summary>Set by run-now, until a tick has answered it.</summary>
    public Guid? Asked { get; init; }

    /// <summary>Whether the tick that was asked for may drop frames that the input has lost. A tick of the cron expression never does.</summary>
    public bool AskedToReplace { get; init; }

    public DateTimeOffset? Checked { get; init; }

    public ScheduledRun? Active { get; init; }

    /// <summary>The last run, if it failed. Its EarlierRun is the campaign's run at the time, so any other is a resumption.</summary>
    public ScheduledRun? Stopped { get; init; }

    /// <summary>One for each model, the latest last.</summary>
    public IReadOnlyList<ScheduledResult> Results { get; init; } = [];

    /// <summary>How many runs have finished.</summary>
    public int Runs { get; init; }

    /// <summary>Why the last tick, or its run, failed.</summary>
    public string? Error { get; init; }

    public bool IsDue(DateTimeOffset now) => Asked is not null || Due <= now;

    public async Task<bool> HasWorkAsync(IStore store, DateTimeOffset now) => Active is not null || IsDue(now) || await FindResumedAsync(store) is not null;

    /// <summary>The campaign of the failed run, if somebody has resumed it and it is running or has finished.</summary>
    public async Task<CampaignStatus?> FindResumedAsync(IStore store) =>
        Stopped is not null && await store.ReadCampaignAsync(Stopped.Campaign) is { } record && record.Setup.Run != Stopped.EarlierRun
            && (record.Status.Running || record.Status.Phase == CampaignPhase.Finished)
            ? record.Status
            : null;

    public string Locate(string folder) => Locations.Join(Request.Output, folder);

    public ScheduleRecord WithLatest(ScheduledResult result) => this with { Results = [.. Results.Where(other => other.Folder != result.Folder), result] };
}
