using System.Globalization;
using IcePipeline.Campaigns.Telemetry;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using Reading = OpenTelemetry.Metrics.MetricPoint;

namespace IcePipeline.Silo.Telemetry;

/// <summary>Turns the SDK's running totals into the history's points, each of which tells of the time since the reading before.</summary>
internal sealed class HistoryExporter(MetricHistory history, TimeProvider time) : BaseExporter<Metric>
{
    private const double HighQuantile = 0.95;

    private Dictionary<string, Totals> before = [];
    private long readAt = time.GetTimestamp();

    public override ExportResult Export(in Batch<Metric> batch)
    {
        var (now, seconds) = (time.GetUtcNow(), time.GetElapsedTime(readAt).TotalSeconds);
        readAt = time.GetTimestamp();
        var (news, totals) = (new List<MetricSeries>(), new Dictionary<string, Totals>());
        foreach (var metric in batch)
        {
            foreach (ref readonly var reading in metric.GetMetricPoints())
            {
                var labels = Labels(reading);
                var key = metric.Name + string.Concat(labels);
                totals[key] = Totals.Of(metric.MetricType, reading);
                news.AddRange(Statistics(metric, totals[key], before.GetValueOrDefault(key), seconds)
                    .Where(statistic => double.IsFinite(statistic.Value))
                    .Select(statistic => new MetricSeries(metric.Name, statistic.Name, statistic.Unit, metric.Description, labels, [new(now, statistic.Value)])));
            }
        }

        before = totals;
        history.Add(news, now);
        return ExportResult.Success;
    }

    private static (string Name, string Unit, double Value)[] Statistics(Metric metric, Totals now, Totals? before, double seconds)
    {
        var gain = now.Sum - (before?.Sum ?? 0);
        if (metric.Name == Instruments.DeviceTime.Name)
        {
            // The clock is read a moment before the interval is, which could make a busy device seem more than fully used.
            gain = Math.Min(gain, seconds);
        }

        if (metric.MetricType != MetricType.Histogram)
        {
            return metric.MetricType is MetricType.LongSum or MetricType.DoubleSum ? [("rate", $"{metric.Unit}/s", gain / seconds)] : [("value", metric.Unit, now.Sum)];
        }

        Bucket[] buckets = [.. now.Buckets.Select((bucket, index) => bucket with { Count = bucket.Count - (before?.Buckets[index].Count ?? 0) })];
        var count = buckets.Sum(bucket => bucket.Count);
        return count == 0 ? [] : [("mean", metric.Unit, gain / count), ("p95", metric.Unit, ValueAt(HighQuantile * count, buckets))];
    }

    // As Prometheus has it: values lie evenly within a bucket, and those past the last bound lie at it.
    private static double ValueAt(double rank, Bucket[] buckets)
    {
        var lower = 0.0;
        foreach (var (upper, count) in buckets.Where(bucket => double.IsFinite(bucket.Bound)))
        {
            if (rank <= count)
            {
                return lower + (upper - lower) * rank / count;
            }

            (lower, rank) = (upper, rank - count);
        }

        return lower;
    }

    private static SortedDictionary<string, string> Labels(in Reading reading)
    {
        var labels = new SortedDictionary<string, string>(StringComparer.Ordinal);
        foreach (var (name, value) in reading.Tags)
        {
            labels[name] = value is bool flag ? (flag ? "true" : "false") : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        }

        return labels;
    }

    private readonly record struct Bucket(double Bound, long Count);

    private sealed record Totals(double Sum, List<Bucket> Buckets)
    {
        public static Totals Of(MetricType type, in Reading reading)
        {
            if (type != MetricType.Histogram)
            {
                return new(type.IsGauge() ? (type.IsLong() ? reading.GetGaugeLastValueLong() : reading.GetGaugeLastValueDouble()) : (type.IsLong() ? reading.GetSumLong() : reading.GetSumDouble()), []);
            }

            var buckets = new List<Bucket>();
            foreach (var bucket in reading.GetHistogramBuckets())
            {
                buckets.Add(new Bucket(bucket.ExplicitBound, bucket.BucketCount));
            }

            return new(reading.GetHistogramSum(), buckets);
        }
    }
}
