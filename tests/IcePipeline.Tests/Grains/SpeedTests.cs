using IcePipeline.Campaigns.Telemetry;
using IcePipeline.Contracts;
using IcePipeline.Grains.Campaign;
using IcePipeline.Silo.Api.Cluster;
using IcePipeline.Silo.Telemetry;
using Microsoft.Extensions.Time.Testing;

namespace IcePipeline.Tests.Grains;

public sealed class SpeedTests
{
    private static readonly DateTimeOffset Start = DateTimeOffset.UnixEpoch;

    private static readonly CampaignStatus Tracing = new("campaign", CampaignPhase.Tracing, "in", "out")
    {
        Started = Start,
        Resumed = Start.AddHours(1),
        Updated = Start.AddHours(1).AddSeconds(50),
        EarlierSeconds = 700,
        Frames = new(Submitted: 10_000, Computed: 100, Reused: 9000, Quarantined: 0),
        RecentFramesPerSecond = 3,
    };

    [Fact]
    public void Speed_is_that_of_the_last_minute_and_falls_by_the_clock_when_work_stops()
    {
        var meter = new SpeedMeter();
        double? At(int seconds) => meter.Measure(Start.AddSeconds(seconds), 10 * Math.Min(seconds, 100) + (2 * Math.Clamp(seconds - 100, 0, 100)));

        var speeds = Enumerable.Range(0, 231).Select(At).ToList();

        Assert.Equal((null, 10, 2), (speeds[0], speeds[50], speeds[200]));
        Assert.Equal(1, speeds[230]!.Value, tolerance: 0.02);
    }

    [Fact]
    public void Reused_frames_are_no_speed_and_the_pause_before_resuming_is_no_time()
    {
        Assert.Equal((750, 3, 300, Tracing.Updated.AddSeconds(300)), (Tracing.ElapsedSeconds, Tracing.FramesPerSecond, Tracing.SecondsLeft, Tracing.ExpectedEnd));
        Assert.Equal(2, (Tracing with { Phase = CampaignPhase.Finished }).FramesPerSecond);
        Assert.Null((Tracing with { WaitingFor = "the store" }).SecondsLeft);
    }

    [Fact]
    public void The_clusters_end_time_counts_all_its_running_campaigns()
    {
        var progress = ClusterProgress.Of([Tracing, Tracing with { RecentFramesPerSecond = 1 }, Tracing with { Phase = CampaignPhase.Cancelled }], Start);

        Assert.Equal(new ClusterProgress(2, 0, 1800, 4, 450, Start.AddSeconds(450)), progress);
    }

    [Fact]
    public void Device_time_grows_while_work_runs_and_never_faster_than_the_clock()
    {
        var time = new FakeTimeProvider();
        var clock = new BusyClock(time);
        time.Advance(TimeSpan.FromSeconds(100));

        var midway = clock.Time(() => clock.Time(() =>
        {
            time.Advance(TimeSpan.FromSeconds(7));
            return clock.Total;
        }));
        time.Advance(TimeSpan.FromSeconds(100));

        Assert.Equal((7, 7), (midway.TotalSeconds, clock.Total.TotalSeconds));
    }

    [Fact]
    public void Silos_counts_are_summed_though_sampled_at_different_moments_and_their_devices_stay_apart()
    {
        MetricSeries[] History(double offset, double value) =>
        [
            .. "icepipe.campaign.remaining icepipe.device.time".Split(' ').Select(name => new MetricSeries(
                name, "value", "", "", new Dictionary<string, string>(), [.. Enumerable.Range(0, 3).Select(tick => new MetricPoint(Start.AddSeconds(offset + 5 * tick), value))])),
        ];

        var merged = ClusterMetrics.Merge([("a", History(3, 0)), ("b", History(0.5, 50))]);

        Assert.Equal([50, 50, 50], merged.Single(series => series.Name == "icepipe.campaign.remaining").Points.Select(point => point.Value));
        Assert.Equal(["a", "b"], merged.Where(series => series.Name == "icepipe.device.time").Select(series => series.Labels["icepipe.silo"]));
    }
}
