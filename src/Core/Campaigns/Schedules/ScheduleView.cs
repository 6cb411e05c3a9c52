using IcePipeline.Campaigns.Plans;
using IcePipeline.Contracts;
using IcePipeline.Storage;

namespace IcePipeline.Campaigns.Schedules;

internal enum ScheduleState
{
    Waiting,

    /// <summary>A tick has passed, or was asked for, or a resumed run has finished, and the schedule has not dealt with it yet.</summary>
    Due,

    Running,

    /// <summary>Its run is unfinished and no process has it. The next silo or run-now resumes it.</summary>
    Interrupted,

    Failed,
}

/// <summary>A schedule as the commands show it.</summary>
/// <param name="Asked">Whether a run-now has yet to be answered.</param>
/// <param name="Campaign">The run under way.</param>
/// <param name="Latest">The folder of the result that was last made or found current.</param>
internal sealed record ScheduleView(
    string Name, string Cron, CampaignRequest Request, ScheduleState State, bool Asked, DateTimeOffset NextTick, DateTimeOffset? LastTick, int Runs, CampaignStatus? Campaign, string? Latest, string? Error)
{
    /// <summary>The id of the campaign that made <see cref="Latest"/>.</summary>
    public string? LatestCampaign => Latest is null ? null : CampaignRecord.IdOf(Locations.Resolve(Latest));

    public static async Task<ScheduleView> OfAsync(ScheduleRecord schedule, IStore store, DateTimeOffset now)
    {
        var campaign = schedule.Active is { } run && await store.ReadCampaignAsync(run.Campaign) is { } record && record.Setup.Run != run.EarlierRun ? record.Status : null;
        var resumed = await schedule.FindResumedAsync(store);
        var error = resumed is null ? schedule.Error : null;
        campaign ??= resumed is { Running: true } ? resumed : null;
        var state = campaign is { Phase: CampaignPhase.Interrupted } ? ScheduleState.Interrupted
            : schedule.Active is not null || campaign is not null ? ScheduleState.Running
            : error is not null ? ScheduleState.Failed
            : schedule.IsDue(now) || resumed is not null ? ScheduleState.Due
            : ScheduleState.Waiting;
        var latest = schedule.Results is [.., var last] ? schedule.Locate(last.Folder) : null;
        return new(schedule.Name, schedule.Cron, schedule.Request, state, schedule.Asked is not null, schedule.Due, schedule.Checked, schedule.Runs, campaign, latest, error);
    }
}
