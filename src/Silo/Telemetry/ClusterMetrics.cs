using System.Text.Json;
using IcePipeline.Common;

namespace IcePipeline.Silo.Telemetry;

/// <summary>Gives the metric history of the silo that it is placed on. Its key is that silo's address.</summary>
[Alias("metric-history")]
internal interface IMetricHistoryGrain : IGrainWithStringKey
{
    /// <summary>As JSON.</summary>
    Task<string> ReadAsync(DateTimeOffset since);
}

internal sealed class MetricHistoryGrain(MetricHistory history) : Grain, IMetricHistoryGrain
{
    public Task<string> ReadAsync(DateTimeOffset since) => Task.FromResult(JsonSerializer.Serialize(history.Read(since), Json.Compact));
}

/// <summary>Combines the metric histories of a cluster's silos.</summary>
internal static class ClusterMetrics
{
    // Only one silo at a time has a queue, so its age can be summed too.
    private static readonly string[] Summed = ["icepipe.frames", "icepipe.queue.", "icepipe.reuse.", "icepipe.campaign.remaining", "icepipe.campaign.running"];

    /// <summary>Counts are summed, and the other metrics get a label that names their silo. All are resampled at the first silo's times.</summary>
    public static IReadOnlyList<MetricSeries> Merge(IReadOnlyList<(string Silo, IReadOnlyList<MetricSeries> History)> silos)
    {
        if (silos.Count == 1)
        {
            return silos[0].History;
        }

        var times = silos[0].History.SelectMany(series => series.Points).Select(point => point.Time).Distinct().Order().ToList();
        var labelled = silos.SelectMany(silo => silo.History.Select(series => IsSummed(series) ? series : WithSilo(series, silo.Silo)));
        return [.. labelled.GroupBy(series => series.Key()).Select(same => same.First() with { Points = Sum(same, times) }).Where(series => series.Points.Count > 0)];
    }

    private static bool IsSummed(MetricSeries series) => Array.Exists(Summed, prefix => series.Name.StartsWith(prefix, StringComparison.Ordinal));

    private static MetricSeries WithSilo(MetricSeries series, string silo) =>
        series with { Labels = new Dictionary<string, string>(series.Labels) { ["icepipe.silo"] = silo } };

    private static List<MetricPoint> Sum(IEnumerable<MetricSeries> same, List<DateTimeOffset> times) =>
    [
        .. same.SelectMany(series => Resample(series.Points, times))
            .GroupBy(point => point.Time)
            .Select(points => new MetricPoint(points.Key, points.Sum(point => point.Value)))
            .OrderBy(point => point.Time),
    ];

    // Silos sample at different moments, so each time takes the latest point before it, unless that is stale.
    private static IEnumerable<MetricPoint> Resample(IReadOnlyList<MetricPoint> points, List<DateTimeOffset> times)
    {
        var next = 0;
        foreach (var time in times)
        {
            while (next < points.Count && points[next].Time <= time)
            {
                next++;
            }

            if (next > 0 && time - points[next - 1].Time < 1.5 * MetricHistory.Interval)
            {
                yield return points[next - 1] with { Time = time };
            }
        }
    }
}
