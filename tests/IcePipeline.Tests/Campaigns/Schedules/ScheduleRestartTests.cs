using IcePipeline.Campaigns.Comparison;
using IcePipeline.Campaigns.Schedules;
using IcePipeline.Storage;
using IcePipeline.Tests.Silo;

namespace IcePipeline.Tests.Campaigns.Schedules;

[Collection(nameof(InterruptionTests))]
public sealed class ScheduleRestartTests
{
    private const int Frames = 16;

    [Fact]
    public async Task A_reprocessing_that_is_killed_is_finished_once_by_a_server_and_the_old_result_stays_throughout()
    {
        using var bench = new Bench().WithFrames(Frames, traces: 200, bins: 600);
        var subscription = new Subscription(bench);
        var first = await subscription.PromoteAsync(0.5);
        await subscription.AddAsync("0 0 29 2 *");
        await Icepipe.RunAsync(subscription.Command("run-now", Subscription.Name));
        var (tables, second) = (Bench.Tables(bench[$"out/{first}"]), await subscription.PromoteAsync(0.45));

        using (var doomed = new IcepipeProcess(subscription.Command("run-now", Subscription.Name)))
        {
            await Wait.UntilAsync(() => bench.Entries("picked") > Frames + 2 || doomed.HasExited);
            await doomed.KillAsync();
        }

        var listed = (await Icepipe.RunAsync(subscription.Command("list"))).Json.GetProperty("schedules")[0];
        Assert.Equal(("interrupted", first), (listed.GetProperty("state").GetString(), subscription.Latest));
        var run = await subscription.RunOfAsync(second);

        // With a short lease it looks at the schedules often.
        using var server = new IcepipeProcess(
            ["serve", "--store", bench.Store, "--root", bench[""], "--gateway-port", "0", "--silo-port", "0", "--http-port", "0", "--lease-seconds", "6"]);
        await Wait.UntilAsync(async () => (await subscription.ReadAsync()).Active is null || server.HasExited);

        // A tick that has passed is all that the server needs, to look again.
        var finished = await subscription.ReadAsync();
        await new ScheduleRegistry(subscription.Store).ChangeAsync(finished, stored => stored with { Due = DateTimeOffset.UnixEpoch });
        await Wait.UntilAsync(async () => (await subscription.ReadAsync()).Checked != finished.Checked || server.HasExited);

        var end = await subscription.ReadAsync();
        Assert.Equal((2, null, null, second, run), (end.Runs, end.Active, end.Error, subscription.Latest, await subscription.RunOfAsync(second)));
        Assert.Equal(tables, Bench.Tables(bench[$"out/{first}"]));
        Assert.Equal(Frames, ResultDocuments.Report(Locations.OpenTree(bench[$"out/{second}"])).Comparison!.Frames.Kept);
    }
}
