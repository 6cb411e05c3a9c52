using IcePipeline.Campaigns.Comparison;
using IcePipeline.Campaigns.Corrections;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.Schedules;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Models;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Schedule;

/// <summary>One tick of a schedule and its run. Each step can be taken twice, so a pass may be killed anywhere.</summary>
internal sealed class SchedulePass(IGrainFactory grains, IStore store, TimeProvider time)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    private readonly ScheduleRegistry registry = new(store);

    public async Task RunAsync(string name, CancellationToken leaving)
    {
        using var ours = await TakeAsync($"schedule.{name}", leaving);
        if (ours is null || await registry.FindAsync(name, leaving) is not { } schedule || !await schedule.HasWorkAsync(store, time.GetUtcNow()))
        {
            return;
        }

        var begun = schedule.Active is not null ? schedule
            : await schedule.FindResumedAsync(store) is null ? await TickAsync(schedule, leaving)
            : await registry.ChangeAsync(schedule, stored => stored with { Active = schedule.Stopped, Stopped = null, Error = null });
        if (begun is { Active: { } run })
        {
            using var held = await TakeAsync(run.Campaign, leaving);
            await (held is null ? Task.CompletedTask : FollowAsync(begun, run, leaving));
        }
    }

    // An output that cannot be written fails the tick; it must not hold the schedule in mid-run for ever.
    private static string? TryUpdatePointer(ScheduleRecord schedule)
    {
        try
        {
            LatestPointer.Update(schedule);
            return null;
        }
        catch (Exception fault) when (Faults.IsOfSurroundings(fault))
        {
            return fault.Message;
        }
    }

    // A frame that only the new model fails on is found no sooner than this.
    private static string? LostFrames(ScheduleRecord schedule, ScheduledRun run)
    {
        try
        {
            ScheduleLosses.CheckResult(schedule, run.Request.Model);
            return null;
        }
        catch (UnusableInputException fault)
        {
            return fault.Message;
        }
    }

    // A folder store may serve a cluster and several commands at once. Null means that another has the lock, and so the work.
    private async Task<IDisposable?> TakeAsync(string name, CancellationToken leaving) =>
        store is FolderStore folder ? await FileLock.TakeAsync(folder.LockPath(name), TimeSpan.FromSeconds(0.5), leaving) : Stream.Null;

    private async Task<ScheduleRecord?> TickAsync(ScheduleRecord schedule, CancellationToken leaving)
    {
        var now = time.GetUtcNow();
        ScheduleRecord decided;
        try
        {
            decided = await DecideAsync(schedule with { Error = null, Stopped = null }, leaving);
        }
        catch (Exception fault) when (!leaving.IsCancellationRequested && !Faults.IsPassing(fault))
        {
            decided = schedule with { Error = Faults.Describe(fault) };
        }

        return await registry.ChangeAsync(schedule, stored => decided with
        {
            Checked = now,
            Due = CronSchedule.After(stored.Cron, now),
            Asked = stored.Asked == schedule.Asked ? null : stored.Asked,
            AskedToReplace = stored.Asked != schedule.Asked && stored.AskedToReplace,
        });
    }

    private async Task<ScheduleRecord> DecideAsync(ScheduleRecord schedule, CancellationToken leaving)
    {
        var planned = Planner.Make(schedule.Request, store.Location);
        var (digest, state) = (planned.Plan.ModelDigest, await InputState.OfAsync(planned, store.Location, leaving));
        var folder = ModelRegistry.Short(digest);
        var output = Locations.Resolve(schedule.Locate(folder));
        List<string> others = [.. schedule.Results.Where(result => result.Folder != folder).Select(result => schedule.Locate(result.Folder))];
        ScheduleCorrections.Gather(others, output);
        if (schedule.Results.FirstOrDefault(result => result.Folder == folder && result.InputState == state) is { } current && ResultDocuments.IsWhole(output)
            && ScheduleCorrections.AreApplied(planned.Request with { Output = output }, time.GetUtcNow()))
        {
            // After a promotion is undone, the earlier model's result is the latest again.
            if (!schedule.AskedToReplace)
            {
                ScheduleLosses.CheckResult(schedule, folder);
            }

            LatestPointer.Update(schedule = schedule.WithLatest(current));
            return schedule;
        }

        if (!schedule.AskedToReplace)
        {
            await ScheduleLosses.CheckInputAsync(schedule, planned.Request, folder, store, leaving);
        }

        // The run names the model by its digest, so that a promotion meanwhile is left for the next tick.
        await new ModelRegistry(store).AddAsync(planned.Model, leaving);
        var campaign = CampaignRecord.IdOf(output);
        var earlier = others.LastOrDefault(ResultDocuments.IsWhole);

        // Reading every layer file is too slow for each tick, so those that the picker saved in other results are taken only before a run.
        others.ForEach(other => new CorrectionIntake(other, time.GetUtcNow()).TakeSavedLayerFiles());
        ScheduleCorrections.Gather(others, output);
        var request = schedule.Request with { Model = folder, Output = output, CompareWith = earlier, Replace = schedule.AskedToReplace, Schedule = schedule.Name };
        var before = await store.GetAsync<CampaignRecord>(CampaignRecord.Key(campaign), leaving);
        return schedule with
        {
            Active = new ScheduledRun(request, campaign, digest, state, before?.Setup.Run),
            Results = [.. schedule.Results.Select(result => result.Folder == folder ? result with { InputState = null } : result)],
        };
    }

    private async Task FollowAsync(ScheduleRecord schedule, ScheduledRun run, CancellationToken leaving)
    {
        var campaign = grains.GetGrain<ICampaignGrain>(run.Campaign);
        var (key, error) = (CampaignRecord.Key(run.Campaign), default(string));
        var record = await store.GetAsync<CampaignRecord>(key, leaving);
        if (record is null || record.Setup.Run == run.EarlierRun)
        {
            await campaign.AdoptAsync();
            error = (await campaign.SubmitAsync(run.Request)).Refusal;
        }

        while (error is null && (record = await store.RequireAsync<CampaignRecord>(key, leaving)).Status.Running)
        {
            await campaign.AdoptAsync();
            await Task.Delay(PollInterval, leaving);
        }

        error ??= record!.Status.Phase != CampaignPhase.Finished ? record.Status.Error ?? "The run was cancelled."
            : record.Setup.Plan.ModelDigest != run.ModelDigest ? $"{run.Request.Output} was written by another run, with another model."
            : run.Request.Replace ? null
            : LostFrames(schedule, run);
        var ended = schedule with { Active = null, Stopped = error is null ? null : run with { EarlierRun = record?.Setup.Run } };
        if (error is null)
        {
            // A run that was joined, not started, may have listed the input before this tick looked at it.
            var state = record!.Setup.Run == run.EarlierRun ? null : run.InputState;
            ended = ended.WithLatest(new(run.Request.Model, run.ModelDigest, state, record.Status.Updated, record.Status.Frames)) with { Runs = schedule.Runs + 1 };
        }

        var unwritten = TryUpdatePointer(ended);
        await registry.ChangeAsync(schedule, stored => ended with { Error = error ?? unwritten, Asked = stored.Asked, AskedToReplace = stored.AskedToReplace });
    }
}
