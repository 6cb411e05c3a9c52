using IcePipeline.Benchmarks.Rig;
using IcePipeline.Contracts;

namespace IcePipeline.Tests.Cluster;

/// <summary>Each holds a campaign in mid-run on three real silos, does its harm, and compares every transect's files with one undisturbed silo's.</summary>
[Collection(nameof(Silo.InterruptionTests))]
public sealed class CrashTests(CrashTests.Fixture fixture) : IClassFixture<CrashTests.Fixture>, IAsyncLifetime
{
    // Of about 300: frames are in hand on every silo, and some are done.
    private const int MidRun = 110;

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
        Skip.If(OperatingSystem.IsWindows(), "needs signals");
        var frozen = await rig.CampaignsSiloAsync() ?? rig.Silos[0];
        await frozen.Process.SignalAsync("STOP");
        await AssertUndisturbedAsync();
        await rig.CountsAsync(silos: 2);

        await frozen.Process.SignalAsync("CONT");

        await rig.CountsAsync(silos: 3);
        await AssertUndisturbedAsync();
    }

    [SkippableFact]
    public async Task Thirty_seconds_without_storage_are_waited_out()
    {
        Array.ForEach([rig.Blobs, rig.Tables], relay => relay.Cut());
        try
        {
            // The length of the outage is what is tested.
            await Task.WhenAll(Task.Delay(TimeSpan.FromSeconds(30)), Until.HoldsAsync("the outage is told", async () => (await rig.WaitingForAsync()).Contains("cannot be reached", StringComparison.Ordinal)));
        }
        finally
        {
            Array.ForEach([rig.Blobs, rig.Tables], relay => relay.Mend());
        }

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
    public async Task A_campaign_is_cancelled_and_retried_from_the_command_line()
    {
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
