using IcePipeline.Benchmarks.Rig;
using IcePipeline.Contracts;

namespace IcePipeline.Tests.Cluster;

/// <summary>Each holds a campaign in mid-run on three real silos, does its harm, and compares every transect's files with one undisturbed silo's.</summary>
[Collection(nameof(Silo.InterruptionTests))]
public sealed class CrashTests(CrashTests.Fixture fixture) : IClassFixture<CrashTests.Fixture>, IAsyncLifetime
{
    // Of about 150: frames are in hand on every silo, and some are done.
    private const int MidRun = 55;

    private readonly CrashRig rig = fixture.Rig ?? throw new SkipException(Azurite.HowToInstall);

    public async Task InitializeAsync()
    {
        await rig.HealAsync();
        await rig.SubmitAsync(MidRun);
        Assert.True(await rig.HeldAsync());
    }

    public Task DisposeAsync() => Task.CompletedTask;

    [SkippableFact]
    public async Task The_others_finish_the_campaign_of_a_killed_silo()
    {
        (await rig.CampaignsSiloAsync() ?? rig.Silos[0]).Process.Kill();

        await AssertUndisturbedAsync();
    }

    [SkippableFact]
    public async Task The_others_finish_when_the_aggregators_silo_is_killed()
    {
        SiloProcess? holder;
        while ((holder = await rig.AggregatorsSiloAsync()) is null)
        {
            rig.Blobs.Allow(5);
            Assert.True(await rig.HeldAsync());
        }

        holder.Process.Kill();

        await AssertUndisturbedAsync();
    }

    [SkippableFact]
    public async Task When_all_are_killed_one_new_silo_finishes_unasked()
    {
        rig.Silos.ToList().ForEach(silo => silo.Process.Kill());
        rig.Silos[1].RestartIfEnded();

        await AssertUndisturbedAsync();
    }

    [SkippableFact]
    public async Task A_silo_frozen_past_its_lease_spoils_nothing_when_it_returns_and_joins_again()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "needs signals, and the id of a supervisor's child");
        var frozen = await rig.CampaignsSiloAsync() ?? rig.Silos[0];
        await frozen.Process.SignalWorkerAsync("STOP");
        await AssertUndisturbedAsync();
        await rig.CountsAsync(silos: 2);

        await frozen.Process.SignalWorkerAsync("CONT");

        await rig.CountsAsync(silos: 3);
        Assert.Contains("is restarted", frozen.Log);
        await AssertUndisturbedAsync();
    }

    [SkippableFact]
    public async Task Storage_that_is_away_for_longer_than_a_lease_is_told_and_waited_out()
    {
        await rig.TakeStoreAwayAsync(1.5 * CrashRig.Lease);

        await AssertUndisturbedAsync();
    }

    [SkippableFact]
    public async Task A_full_output_disk_is_waited_out()
    {
        if (!rig.Disk.IsMounted)
        {
            await rig.EndAsync();
            throw new SkipException("needs the right to mount a small file system");
        }

        rig.Disk.Fill();
        rig.Blobs.Allow();
        await Until.HoldsAsync("the full disk is told", async () => (await rig.WaitingForAsync()).Contains("No space left", StringComparison.Ordinal));
        rig.Disk.Free();

        await AssertUndisturbedAsync();
    }

    [SkippableFact]
    public async Task A_silo_drains_on_SIGTERM_and_another_joins_in_mid_campaign()
    {
        Skip.If(OperatingSystem.IsWindows(), "needs signals");
        var leaving = await rig.CampaignsSiloAsync() ?? rig.Silos[0];
        await leaving.Process.SignalAsync("TERM");
        rig.Blobs.Allow(MidRun / 2);

        Assert.Equal(0, await leaving.Process.EndAsync());
        await rig.HealAsync();
        Assert.True((await rig.StatusAsync()).Running);
        await AssertUndisturbedAsync();
    }

    [SkippableFact]
    public async Task Every_silo_knows_the_frames_left_and_a_campaign_is_cancelled_and_retried_from_the_command_line()
    {
        await Task.WhenAll(rig.Silos.Select(silo => Until.HoldsAsync("each silo gives the cluster's figures", async () =>
        {
            var left = (await silo.GetAsync("progress")).GetProperty("frames_left").GetInt32();
            var series = (await silo.GetAsync("metrics?cluster=true")).EnumerateArray().Where(series => series.GetProperty("name").ValueEquals("icepipe.campaign.remaining"));
            return left > 0 && series.Any(remaining => remaining.GetProperty("points").EnumerateArray().Last().GetProperty("value").GetDouble() == left);
        })));

        var campaign = (await rig.StatusAsync()).Campaign;
        await Icepipe.RunAsync("cancel", campaign, "--cluster", rig.Gateways);
        await rig.EndAsync();
        Assert.Equal(CampaignPhase.Cancelled, (await rig.StatusAsync()).Phase);

        Assert.NotEqual(0, Bench.Counts(await Icepipe.RunAsync("retry", campaign, "--cluster", rig.Gateways, "--json")).Reused);
        await AssertUndisturbedAsync();
    }

    private async Task AssertUndisturbedAsync()
    {
        await rig.EndAsync();
        var flaws = await rig.FlawsAsync();
        Assert.True(flaws.Count == 0, $"{string.Join('\n', flaws)}\n{rig.Logs}");
    }

    public sealed class Fixture : IAsyncLifetime
    {
        internal CrashRig? Rig { get; private set; }

        public async Task InitializeAsync() => Rig = Azurite.Script is null ? null : await CrashRig.StartAsync();

        public async Task DisposeAsync() => await (Rig?.DisposeAsync() ?? ValueTask.CompletedTask);
    }
}
