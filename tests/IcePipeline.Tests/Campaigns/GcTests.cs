using IcePipeline.Campaigns.GarbageCollection;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.StoredFrames;
using IcePipeline.Client;
using IcePipeline.Contracts;
using IcePipeline.Grains.Frame;
using IcePipeline.Silo.Hosting;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;
using IcePipeline.Tests.Campaigns.Schedules;
using IcePipeline.Tests.Grains;
using Microsoft.Extensions.Time.Testing;

namespace IcePipeline.Tests.Campaigns;

public sealed class GcTests : IDisposable
{
    private static readonly LoneTracerCommand NoChild = new("no-such-program", []);

    private readonly Bench bench = new Bench().WithFrames(2);
    private readonly FakeTimeProvider time = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task What_a_replaced_result_alone_needed_goes_after_the_grace_and_the_rest_is_reused()
    {
        var (subscription, store) = (new Subscription(bench), new FolderStore(bench.Store));
        var replaced = await subscription.PromoteAsync(0.45);
        await Icepipe.RunAsync("run", bench.Input, "--out", bench.Output, "--store", bench.Store, "--model", replaced);
        var garbage = PerFrameFiles();
        await Icepipe.RunAsync(bench.Run(more: ["--threshold", "0.4"]));
        await store.CreateAsync("novel/ab/entry", [1]);
        var before = AllFiles();

        var foreseen = (await Icepipe.RunAsync("gc", "--dry-run", "--grace-days", "0", "--store", bench.Store, "--json")).Json.GetProperty("freed");
        Assert.Equal(before, AllFiles());

        // An entry's file has a header of 32 bytes.
        var expected = new Amount(6, garbage.Sum(file => new FileInfo(file).Length - 32));
        Assert.Equal(expected, new Amount(foreseen.GetProperty("entries").GetInt64(), foreseen.GetProperty("bytes").GetInt64()));
        Assert.Equal(expected, (await CollectAsync(graceDays: 7)).InGrace);
        time.Advance(TimeSpan.FromDays(6.9));
        Assert.Equal(new Amount(), (await CollectAsync(graceDays: 7)).Freed);
        time.Advance(TimeSpan.FromDays(0.1));
        Assert.Equal(expected, (await CollectAsync(graceDays: 7)).Freed);

        Assert.Equal(garbage, before.Except(AllFiles()));
        Assert.Equal(new FrameCounts(2, 0, 2, 0), Bench.Counts(await Icepipe.RunAsync(bench.Run(more: ["--threshold", "0.4"]))));
    }

    [Fact]
    public async Task A_result_keeps_its_entries_without_its_input_and_at_its_tuned_threshold_until_it_is_deleted()
    {
        await Icepipe.RunAsync("simulate", "--out", bench["sim"], "--frames", "1");
        Bench.Counts(await Icepipe.RunAsync(bench.Run(input: "sim/frames", more: ["--labels", bench["sim/labels"]])));
        var kept = PerFrameFiles();
        Directory.Delete(bench["sim"], recursive: true);

        await CollectAsync();
        Assert.Equal(kept, PerFrameFiles());

        Directory.Delete(bench.Output, recursive: true);
        Assert.Equal([bench.Output], (await CollectAsync()).GoneResults);
        Assert.Empty(PerFrameFiles());
    }

    [Fact]
    public async Task A_schedule_keeps_what_its_next_run_would_reuse()
    {
        var subscription = new Subscription(bench);
        await subscription.PromoteAsync(0.5);
        await subscription.AddAsync();
        await Icepipe.RunAsync(subscription.Command("run-now", Subscription.Name));
        Directory.Delete(bench.Output, recursive: true);

        var collected = await CollectAsync();

        Assert.Equal((6L, new Amount()), (collected.NeededEntries, collected.Freed));
    }

    [Fact]
    public async Task Gc_during_a_run_and_after_its_cancelling_loses_nothing()
    {
        await LeaveGarbageAsync();
        var wanted = PerFrameFiles();
        bench.WithFrames(5);
        await Wait.UntilAsync(() => Directory.GetFiles(bench.Input).All(file => FileStamp.Of(new FileInfo(file)) is not null));
        var store = new GatedStore(new FolderStore(bench.Store));
        await using var silo = await EmbeddedSilo.StartAsync(store, NoChild, default);
        var client = new IcePipelineClient(silo.Grains);
        var campaign = (await client.SubmitAsync(bench.Request)).Campaign;
        await store.Reached.Task.WaitAsync(Wait.Limit);
        await Wait.UntilAsync(() => bench.Entries("seen") >= 4);

        var during = await CollectAsync(async () => [await client.GetStatusAsync(campaign)]);
        Assert.Equal((new Amount(), campaign), (during.Freed, Assert.Single(during.Running)));

        await client.CancelAsync(campaign);
        await client.FollowAsync(campaign).LastAsync();
        await CollectAsync();
        Assert.Empty(wanted.Except(PerFrameFiles()));

        // A frame that the cancelled worker still held would be taken for a suspect, and there is no child to try it.
        await Wait.UntilAsync(async () => !await store.ListAsync("frames/").AnyAsync(async (key, stop) => (await store.GetAsync<FrameReceipt>(key, stop))?.Lease is not null));
        store.Gate.SetResult();
        await client.RetryAsync(campaign);
        Assert.Equal(CampaignPhase.Finished, (await client.FollowAsync(campaign).LastAsync()).Phase);
    }

    [Fact]
    public async Task A_run_that_starts_in_mid_sweep_waits_for_the_gate_and_ends_the_sweep()
    {
        await LeaveGarbageAsync();
        await using var silo = await EmbeddedSilo.StartAsync(new FolderStore(bench.Store), NoChild, default);
        var (client, campaign, looks) = (new IcePipelineClient(silo.Grains), "", 0);

        var collected = await CollectAsync(async () =>
        {
            if (++looks == 1)
            {
                return [];
            }

            // The gate is shut now. A whole run on another store gives this one ample time to ignore it.
            campaign = (await client.SubmitAsync(bench.Request)).Campaign;
            await Icepipe.RunAsync(bench.Run(output: "other", store: "other-store"));
            var status = await client.GetStatusAsync(campaign);
            Assert.Equal((CampaignPhase.Listing, 0), (status.Phase, status.Frames.Submitted));
            return [status];
        });

        Assert.Equal((new Amount(), campaign), (collected.Freed, Assert.Single(collected.Running)));
        Assert.Equal(new FrameCounts(2, 0, 2, 0), (await client.FollowAsync(campaign).LastAsync()).Frames);
    }

    [Fact]
    public async Task The_gate_of_a_killed_gc_opens_after_a_minute()
    {
        var store = new FolderStore(bench.Store);
        await DeletionLock.TryAcquireAsync(store, default);
        var waiting = DeletionLock.WaitAsync(store, time, default);
        Assert.Null(await DeletionLock.TryAcquireAsync(store, default));

        time.Advance(TimeSpan.FromSeconds(61));

        await waiting.WaitAsync(Wait.Limit);
        Assert.NotNull(await DeletionLock.TryAcquireAsync(store, default));
    }

    private async Task LeaveGarbageAsync()
    {
        await Icepipe.RunAsync(bench.Run(output: "deleted"));
        Directory.Delete(bench["deleted"], recursive: true);
    }

    private Task<Collected> CollectAsync(Func<Task<IReadOnlyList<CampaignStatus>>>? campaigns = null, double graceDays = 0)
    {
        var store = new FolderStore(bench.Store);
        return new GarbageCollector(store, campaigns ?? (async () => await store.ListCampaignsAsync()), time, TimeSpan.FromDays(graceDays), dryRun: false).CollectAsync((_, _) => { }, default);
    }

    private List<string> AllFiles() => [.. Directory.GetFiles(bench.Store, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)];

    private List<string> PerFrameFiles() => AllFiles().FindAll(file => Path.GetRelativePath(bench.Store, file).Split(Path.DirectorySeparatorChar)[0] is "inferred" or "picked" or "frames");
}
