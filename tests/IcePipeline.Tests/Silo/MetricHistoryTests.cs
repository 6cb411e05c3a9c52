using System.Diagnostics.Metrics;
using IcePipeline.Campaigns.Telemetry;
using IcePipeline.Silo.Telemetry;
using Microsoft.Extensions.Time.Testing;
using OpenTelemetry;
using OpenTelemetry.Metrics;

namespace IcePipeline.Tests.Silo;

public sealed class MetricHistoryTests : IDisposable
{
    private readonly FakeTimeProvider time = new();
    private readonly MetricHistory history = new();
    private readonly Meter meter = new($"test-{Guid.NewGuid():N}");
    private readonly MeterProvider provider;

    public MetricHistoryTests() =>
        provider = Sdk.CreateMeterProviderBuilder().AddMeter(meter.Name).AddReader(new BaseExportingMetricReader(new HistoryExporter(history, time))).Build();

    public void Dispose()
    {
        provider.Dispose();
        meter.Dispose();
    }

    [Fact]
    public void A_counter_gives_its_rate_and_a_histogram_the_mean_and_quantile_of_each_interval_alone()
    {
        var (frames, durations) = (meter.CreateCounter<long>("frames", "{frame}"), meter.CreateHistogram("time", "s", advice: new InstrumentAdvice<double> { HistogramBucketBoundaries = [1, 2, 4] }));
        frames.Add(10, new KeyValuePair<string, object?>("reused", true));
        durations.Record(0.5);
        Tick();
        Array.ForEach([1.5, 3.5], durations.Record);
        Tick();
        Tick();

        var rate = history.Read().Single(series => series.Name == "frames");
        Assert.Equal(("rate", "{frame}/s", "true"), (rate.Statistic, rate.Unit, rate.Labels["reused"]));
        Assert.Equal([2, 0, 0], Values("rate"));
        Assert.Equal([0.5, 2.5], Values("mean"));
        Assert.Equal([0.95, 3.8], Values("p95"));
    }

    [Fact]
    public void Gauges_leave_no_stale_value_and_the_history_is_bounded()
    {
        var (depth, score) = (new ObservedGauge(meter, "depth", "", "", Math.Max), new RecentGauge(meter, "score", "", "", 1.5 * MetricHistory.Interval, time));
        score.Record(0.9);
        using (depth.Watch(() => 7))
        {
            Tick();
        }

        Tick();
        Assert.Equal([7, 0, 0.9], Values("value"));

        var crowd = meter.CreateCounter<long>("crowd");
        for (var tick = 0; tick < 2 * MetricHistory.MaxPoints; tick++)
        {
            crowd.Add(1, new KeyValuePair<string, object?>("number", tick));
            Tick();
        }

        Assert.DoesNotContain(history.Read(), series => series.Name == "score");
        Assert.Equal((MetricHistory.MaxSeries, MetricHistory.MaxPoints), (history.Read().Count, history.Read().Max(series => series.Points.Count)));
    }

    private void Tick()
    {
        time.Advance(MetricHistory.Interval);
        provider.ForceFlush();
    }

    private double[] Values(string statistic) => [.. history.Read().Where(series => series.Statistic == statistic).SelectMany(series => series.Points).Select(point => Math.Round(point.Value, 9))];
}
