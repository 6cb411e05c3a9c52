using System.Text.Json;
using IcePipeline.Campaigns.GarbageCollection;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.TrainingJobs;
using IcePipeline.Client;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Grains.Jobs;
using IcePipeline.Grains.Queue;
using IcePipeline.Silo.Hosting;
using IcePipeline.Storage;
using Microsoft.Extensions.Time.Testing;

namespace IcePipeline.Tests.Grains;

public sealed class JobTests
{
    [Fact]
    public async Task A_campaign_whose_folder_store_is_taken_away_says_so_obeys_cancel_and_goes_on_by_itself()
    {
        using var bench = new Bench().WithFrames(2);
        var store = new GatedStore(new FolderStore(bench.Store));
        await using var silo = await EmbeddedSilo.StartAsync(store, default);
        var client = new IcePipelineClient(silo.Grains);
        var cancelled = (await client.SubmitAsync(bench.Request with { Output = bench["cancelled"] })).Campaign;
        var patient = (await client.SubmitAsync(bench.Request)).Campaign;
        await store.Reached.Task.WaitAsync(Wait.Limit);

        Directory.Move(bench.Store, bench["away"]);
        store.Gate.SetResult();
        foreach (var campaign in new[] { cancelled, patient })
        {
            var heldUp = await client.FollowAsync(campaign).FirstAsync(status => status.WaitingFor is not null).AsTask().WaitAsync(Wait.Limit);
            Assert.Contains($"{bench.Store} cannot be reached", heldUp.WaitingFor);
            Assert.Equal((true, null), (heldUp.Running, heldUp.SecondsLeft));
        }

        var firstLeg = await client.CancelAsync(cancelled);
        Assert.Equal(CampaignPhase.Cancelled, firstLeg.Phase);
        Directory.Move(bench["away"], bench.Store);

        var end = await EndAsync(patient);
        Assert.Equal((CampaignPhase.Finished, 2, 0), (end.Phase, end.Frames.Submitted, end.Frames.Quarantined));
        await Wait.UntilAsync(async () => (await store.ReadCampaignAsync(cancelled))!.Status.Phase == CampaignPhase.Cancelled);

        // Everything is reused now, which is no speed. The first leg's time is kept.
        await client.RetryAsync(cancelled);
        var resumed = await EndAsync(cancelled);
        Assert.Equal((2, null, firstLeg.Started), (resumed.Frames.Reused, resumed.FramesPerSecond, resumed.Started));
        Assert.InRange(resumed.EarlierSeconds, firstLeg.ElapsedSeconds, (resumed.Resumed!.Value - firstLeg.Started).TotalSeconds);
        Assert.True(resumed.ElapsedSeconds > resumed.EarlierSeconds && resumed.EarlierSeconds > 0);

        Task<CampaignStatus> EndAsync(string campaign) => client.FollowAsync(campaign).LastAsync().AsTask().WaitAsync(Wait.Limit);
    }

    [Fact]
    public async Task A_training_job_that_has_a_new_owner_stops_and_leaves_the_record_alone()
    {
        using var bench = new Bench();
        var store = new FolderStore(bench.Store);

        // A job waits at gc's gate before it begins.
        await DeletionLock.TryAcquireAsync(store, default);
        await using var silo = await EmbeddedSilo.StartAsync(store, default);
        var grain = silo.Grains.GetGrain<ITrainingGrain>("training-1");
        await grain.SubmitAsync(JsonSerializer.Serialize(new TrainingRequest(new(), []), Json.Compact));

        var taken = await store.UpdateAsync<JobRecord>(JobRecord.Key("training-1"), record => record! with { Driver = Guid.NewGuid(), Updated = DateTimeOffset.UnixEpoch });
        await Wait.UntilAsync(async () => await grain.AsReference<IJobGrain>().GetLiveRecordAsync() is null);

        var stored = await store.RequireAsync<JobRecord>(JobRecord.Key("training-1"));
        Assert.Equal((taken.Driver, taken.Updated, true), (stored.Driver, stored.Updated, stored.Running));

        // Its new owner lives, by the lock, but has not saved the record for a long time.
        using var alive = FileLock.TryTake(store.LockPath("training-1"));
        Assert.Contains("stopped reporting", (await store.ReadJobAsync("training-1"))!.Status.WaitingFor);
    }

    [Fact]
    public async Task A_report_wakes_a_job_for_its_segment_and_a_lost_one_is_made_up_for_by_reconciliation()
    {
        var time = new FakeTimeProvider();
        var inbox = new ShardInbox(TimeSpan.FromSeconds(5), time);
        var waiting = inbox.WaitAsync(default);
        inbox.Add(new ShardReport("run", Segment: 1, Outage: "the disk is full"));
        Assert.Equal((false, "the disk is full"), (waiting.IsCompleted, inbox.Outage));

        inbox.Add(new ShardReport("run", Segment: 2, Outage: null));
        Assert.Equal([2], Enumerable.Range(0, 4).Where(await waiting.WaitAsync(Wait.Limit)));
        Assert.Null(inbox.Outage);

        waiting = inbox.WaitAsync(default);
        time.Advance(TimeSpan.FromSeconds(5));
        await waiting.WaitAsync(Wait.Limit);
        Assert.Equal([0, 1, 2, 3], Enumerable.Range(0, 4).Where(await inbox.WaitAsync(default)));
    }
}
