namespace IcePipeline.Silo.Telemetry;

internal readonly record struct MetricPoint(DateTimeOffset Time, double Value);

/// <param name="Name">The metric's, as in docs/telemetry.md.</param>
/// <param name="Statistic">"value" of a gauge, "rate" of a counter, or a histogram's "mean" or "p95".</param>
/// <param name="Unit">Of the points: a rate's ends in "/s".</param>
/// <param name="Points">The oldest first. A histogram has none for an interval in which nothing happened.</param>
internal sealed record MetricSeries(string Name, string Statistic, string Unit, string Description, IReadOnlyDictionary<string, string> Labels, IReadOnlyList<MetricPoint> Points)
{
    public string Key() => $"{Name} {Statistic} {string.Concat(Labels)}";
}

/// <summary>The last half hour of this silo's metrics, for live charts.</summary>
internal sealed class MetricHistory
{
    public const int MaxSeries = 500, MaxPoints = 360;

    private readonly SortedDictionary<string, (MetricSeries Series, Queue<MetricPoint> Points)> all = new(StringComparer.Ordinal);

    public static TimeSpan Interval { get; } = TimeSpan.FromSeconds(5);

    /// <summary>Each series that has points later than <paramref name="since"/>, with those points.</summary>
    public IReadOnlyList<MetricSeries> Read(DateTimeOffset since = default)
    {
        lock (all)
        {
            return [.. all.Values.Select(kept => kept.Series with { Points = [.. kept.Points.Where(point => point.Time > since)] }).Where(series => series.Points.Count > 0)];
        }
    }

    /// <summary>Adds each series' new points, and forgets what is too old by <paramref name="now"/>.</summary>
    public void Add(IEnumerable<MetricSeries> news, DateTimeOffset now)
    {
        lock (all)
        {
            foreach (var series in news)
            {
                var key = series.Key();
                if (all.ContainsKey(key) || (all.Count < MaxSeries && all.TryAdd(key, (series, []))))
                {
                    series.Points.ToList().ForEach(all[key].Points.Enqueue);
                }
            }

            foreach (var (key, (_, points)) in all.ToList())
            {
                while (points.TryPeek(out var oldest) && (points.Count > MaxPoints || now - oldest.Time > MaxPoints * Interval))
                {
                    points.Dequeue();
                }

                if (points.Count == 0)
                {
                    all.Remove(key);
                }
            }
        }
    }
}
