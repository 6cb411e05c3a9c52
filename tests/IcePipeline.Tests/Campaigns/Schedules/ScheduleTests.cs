using IcePipeline.Campaigns.Comparison;
using IcePipeline.Campaigns.Schedules;
using IcePipeline.Client;
using IcePipeline.Client.Campaigns;
using IcePipeline.Contracts;
using IcePipeline.Grains.Frame;
using IcePipeline.Grains.Schedule;
using IcePipeline.Models;
using IcePipeline.Pipeline.Read;
using IcePipeline.Silo.Hosting;
using IcePipeline.Storage;
using IcePipeline.Tests.Grains;
using Microsoft.Extensions.Time.Testing;

namespace IcePipeline.Tests.Campaigns.Schedules;

/// <summary>The schedule's clock is a fake one; its campaigns run on a real silo.</summary>
public sealed class ScheduleTests : IAsyncLifetime, IDisposable
{
    private static readonly DateTimeOffset Noon = new(2030, 3, 1, 12, 0, 0, TimeSpan.Zero);

    private readonly Bench bench = new Bench().WithFrames(2);
    private readonly FakeTimeProvider time = new(Noon);
    private readonly Subscription subscription;
    private readonly GatedStore store;
    private ILocalSilo silo = null!;
    private string first = "";

    public ScheduleTests()
    {
        subscription = new Subscription(bench);
        store = new GatedStore(subscription.Store);
    }

    public async Task InitializeAsync()
    {
        first = await subscription.PromoteAsync(0.5);
        await new ScheduleRegistry(store).AddAsync(Subscription.Name, Subscription.Nightly, bench.Request with { Model = "field" }, Noon);
        silo = await EmbeddedSilo.StartAsync(store, new LoneTracerCommand("no-such-program", []), default);
    }

    public async Task DisposeAsync() => await silo.DisposeAsync();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task Missed_ticks_run_once_idle_ticks_do_nothing_and_a_new_frame_is_all_that_is_computed()
    {
        store.Gate.SetResult();
        Assert.Null((await PassAsync(hours: 13.9)).Checked);

        var schedule = await PassAsync(hours: 24 * 9);
        Assert.Equal((1, new DateTimeOffset(2030, 3, 11, 2, 0, 0, TimeSpan.Zero), first), (schedule.Runs, schedule.Due, subscription.Latest));

        var run = await subscription.RunOfAsync(first);
        Assert.Equal((time.GetUtcNow().AddDays(1), run), ((await PassAsync(hours: 24)).Checked, await subscription.RunOfAsync(first)));

        AddFrame(3);
        Assert.Equal((2, new FrameCounts(3, 1, 2, 0)), ((await PassAsync(hours: 24)).Runs, Report(first).Frames));
    }

    [Fact]
    public async Task A_promotion_reprocesses_once_and_keeps_the_old_result_and_undoing_it_runs_nothing()
    {
        store.Gate.SetResult();
        await PassAsync(hours: 24);
        var (tables, second) = (Bench.Tables(bench[$"out/{first}"]), await subscription.PromoteAsync(0.45));

        await PassAsync(hours: 24);
        Assert.Equal((2, second, new FrameCounts(2, 2, 0, 0)), ((await PassAsync(hours: 24)).Runs, subscription.Latest, Report(second).Frames));
        Assert.Equal((bench[$"out/{first}"], Report(first).Model), (Report(second).Comparison!.With, Report(second).Comparison!.OldModel));
        Assert.Equal(tables, Bench.Tables(bench[$"out/{first}"]));

        await new ModelNames(store).UndoAsync("field");
        Assert.Equal((2, first), ((await PassAsync(hours: 24)).Runs, subscription.Latest));
    }

    [Fact]
    public async Task A_tick_and_a_promotion_in_mid_run_wait_for_the_run_even_on_a_second_activation()
    {
        var running = PassAsync(hours: 24);
        await store.Reached.Task.WaitAsync(Wait.Limit);
        var (run, second) = (await subscription.RunOfAsync(first), await subscription.PromoteAsync(0.45));

        var twin = PassAsync(hours: 24);
        Assert.Equal((first, null), ((await subscription.ReadAsync()).Active!.Request.Model, subscription.Latest));
        store.Gate.SetResult();
        await Task.WhenAll(running, twin);

        Assert.Equal((1, run, first), ((await subscription.ReadAsync()).Runs, await subscription.RunOfAsync(first), subscription.Latest));
        Assert.Equal((2, second), ((await PassAsync(hours: 0)).Runs, subscription.Latest));
    }

    [Fact]
    public async Task A_failed_run_is_listed_leaves_the_old_result_latest_and_is_tried_again_at_the_next_tick()
    {
        store.Gate.SetResult();
        await PassAsync(hours: 24);
        var second = await subscription.PromoteAsync(0.45);
        Directory.CreateDirectory(bench[$"out/{second}"]);
        File.WriteAllText(bench[$"out/{second}/transects"], "in the way");

        await PassAsync(hours: 24);
        var listed = (await Icepipe.RunAsync(subscription.Command("list"))).Json.GetProperty("schedules")[0];
        Assert.Equal(("failed", first), (listed.GetProperty("state").GetString(), subscription.Latest));
        Assert.Contains("transects", listed.GetProperty("error").GetString(), StringComparison.Ordinal);

        File.Delete(bench[$"out/{second}/transects"]);
        Assert.NotNull((await PassAsync(hours: 1)).Error);
        Assert.Equal((null, second, new FrameCounts(2, 0, 2, 0)), ((await PassAsync(hours: 23)).Error, subscription.Latest, Report(second).Frames));
    }

    [Fact]
    public async Task An_input_that_is_away_for_a_while_costs_no_result()
    {
        store.Gate.SetResult();
        await PassAsync(hours: 24);

        Directory.Move(bench.Input, bench["away"]);
        Assert.Contains("no such file or folder", (await PassAsync(hours: 24)).Error, StringComparison.Ordinal);
        Directory.CreateDirectory(bench.Input);
        Assert.Contains("results of 2 frames", (await PassAsync(hours: 24)).Error, StringComparison.Ordinal);

        Assert.Equal((first, 2), (subscription.Latest, Report(first).Frames.Submitted));
    }

    [Fact]
    public async Task An_input_that_has_lost_frames_changes_no_result_under_any_model_until_a_tick_is_asked_to_replace()
    {
        store.Gate.SetResult();
        await PassAsync(hours: 24);
        var before = ResultFolders.RerunTests.Snapshot(bench.Output);
        bench.Put(FrameWriter.FileName(Bench.Segment, 2, "mat5"), []);

        Assert.Contains("20120330_04: 20120330_04_002", (await PassAsync(hours: 24)).Error, StringComparison.Ordinal);
        var second = await subscription.PromoteAsync(0.45);
        var refused = await Icepipe.RunAsync(subscription.Command("run-now", Subscription.Name));
        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("run-now nightly --replace", refused.Error, StringComparison.Ordinal);
        Assert.Equal(before, ResultFolders.RerunTests.Snapshot(bench.Output));

        Assert.Equal(3, (await Icepipe.RunAsync(subscription.Command("run-now", Subscription.Name, "--replace"))).ExitCode);
        Assert.Equal((second, false), (subscription.Latest, (await subscription.ReadAsync()).AskedToReplace));
    }

    [Fact]
    public async Task A_cancelled_run_that_is_resumed_and_finishes_becomes_the_latest_without_a_tick()
    {
        var running = PassAsync(hours: 24);
        await store.Reached.Task.WaitAsync(Wait.Limit);
        var (client, campaign) = (new IcePipelineClient(silo.Grains), (await subscription.ReadAsync()).Active!.Campaign);
        await client.CancelAsync(campaign);
        Assert.Equal(ScheduleState.Failed, (await ScheduleView.OfAsync(await running, store, time.GetUtcNow())).State);

        store.Gate.SetResult();
        await client.FollowAsync((await client.RetryAsync(campaign)).Campaign).LastAsync();

        Assert.Null((await ScheduleView.OfAsync(await subscription.ReadAsync(), store, time.GetUtcNow())).Error);
        var view = await ScheduleView.OfAsync(await PassAsync(hours: 0), store, time.GetUtcNow());
        Assert.Equal((ScheduleState.Waiting, 1, first), (view.State, view.Runs, subscription.Latest));
    }

    private void AddFrame(int number) => bench.Put(FrameWriter.FileName(Bench.Segment, number, "mat5"), FrameWriter.Write(Bench.Frame(number), "mat5"));

    private CampaignReport Report(string folder) => ResultDocuments.Report(Locations.OpenTree(bench[$"out/{folder}"]));

    private async Task<ScheduleRecord> PassAsync(double hours)
    {
        time.Advance(TimeSpan.FromHours(hours));
        await new SchedulePass(silo.Grains, store, time).RunAsync(Subscription.Name, default).WaitAsync(Wait.Limit);
        return await subscription.ReadAsync();
    }
}
