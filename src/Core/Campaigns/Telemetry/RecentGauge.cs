using System.Diagnostics.Metrics;

namespace IcePipeline.Campaigns.Telemetry;

/// <summary>A gauge for figures that come now and then, such as a model's score. Each is shown for a while, and then no more.</summary>
internal sealed class RecentGauge
{
    private const int MaxSeries = 200;

    private readonly List<(KeyValuePair<string, object?>[] Labels, double Value, long At)> values = [];
    private readonly TimeSpan lifetime;
    private readonly TimeProvider time;

    public RecentGauge(Meter meter, string name, string unit, string description, TimeSpan lifetime, TimeProvider time)
    {
        (this.lifetime, this.time) = (lifetime, time);
        meter.CreateObservableGauge(name, Observe, unit, description);
    }

    public void Record(double value, params KeyValuePair<string, object?>[] labels)
    {
        lock (values)
        {
            values.RemoveAll(known => known.Labels.SequenceEqual(labels));
            values.Add((labels, value, time.GetTimestamp()));
            values.RemoveRange(0, Math.Max(0, values.Count - MaxSeries));
        }
    }

    private Measurement<double>[] Observe()
    {
        lock (values)
        {
            values.RemoveAll(known => time.GetElapsedTime(known.At) > lifetime);
            return [.. values.Select(known => new Measurement<double>(known.Value, known.Labels))];
        }
    }
}
