using IcePipeline.Client;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Grains.Frame;
using IcePipeline.Silo.Hosting;
using IcePipeline.Storage;

namespace IcePipeline.Tests.Grains;

public sealed class CampaignGrainTests
{
    // A frame that wrongly came under suspicion would need this, and fail the campaign.
    private static readonly LoneTracerCommand NoChild = new("no-such-program", []);

    [Fact]
    public async Task A_running_campaign_is_joined_by_its_like_refuses_another_and_can_be_cancelled()
    {
        using var bench = new Bench().WithFrames(2);
        var store = new GatedStore(new FolderStore(bench.Store));
        await using var silo = await EmbeddedSilo.StartAsync(store, NoChild, default);
        var client = new IcePipelineClient(silo.Grains);
        var status = await client.SubmitAsync(bench.Request);
        await store.Reached.Task.WaitAsync(Wait.Limit);

        Assert.Equal(status.Started, (await client.SubmitAsync(bench.Request)).Started);
        await Assert.ThrowsAsync<UnusableInputException>(() => client.SubmitAsync(bench.Request with { Threshold = 0.3 }));
        await client.CancelAsync(status.Campaign);

        Assert.Equal(CampaignPhase.Cancelled, (await client.FollowAsync(status.Campaign).LastAsync()).Phase);
        await Assert.ThrowsAsync<InvalidOperationException>(() => client.FetchReportAsync(status.Campaign));
    }

    [Fact]
    public async Task A_reminder_wakes_a_campaign_whose_silo_left_and_no_frame_is_under_suspicion()
    {
        using var bench = new Bench().WithFrames(2);
        var store = new GatedStore(new FolderStore(bench.Store));
        string campaign;
        await using (var first = await EmbeddedSilo.StartAsync(store, NoChild, default))
        {
            campaign = (await new IcePipelineClient(first.Grains).SubmitAsync(bench.Request)).Campaign;
            await store.Reached.Task.WaitAsync(Wait.Limit);
        }

        store.Gate.SetResult();
        await using var second = await EmbeddedSilo.StartAsync(store, NoChild, default);
        await second.Grains.GetGrain<ICampaignGrain>(campaign).AsReference<IRemindable>().ReceiveReminder("resume", default);

        var end = await new IcePipelineClient(second.Grains).FollowAsync(campaign).LastAsync().AsTask().WaitAsync(Wait.Limit);
        Assert.Equal((CampaignPhase.Finished, new FrameCounts(2, 2, 0, 0)), (end.Phase, end.Frames));
    }

    [Fact]
    public async Task A_full_store_fails_the_campaign_with_the_cause_and_quarantines_nothing()
    {
        using var bench = new Bench().WithFrames(2);
        var store = new GatedStore(new FolderStore(bench.Store));
        store.Gate.SetException(new IOException("No space left on device"));
        await using var silo = await EmbeddedSilo.StartAsync(store, NoChild, default);
        var client = new IcePipelineClient(silo.Grains);

        var end = await client.FollowAsync((await client.SubmitAsync(bench.Request)).Campaign).LastAsync().AsTask().WaitAsync(Wait.Limit);

        Assert.Equal((CampaignPhase.Failed, "No space left on device", 0), (end.Phase, end.Error, end.Frames.Quarantined));
    }
}
