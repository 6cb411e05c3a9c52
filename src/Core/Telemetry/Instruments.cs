using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace IcePipeline.Telemetry;

/// <summary>The program's spans and metrics. A frame's name may be on a span, and never on a metric.</summary>
internal static class Instruments
{
    public const string Name = "IcePipeline";

    private static readonly ActivitySource Source = new(Name);
    private static readonly Meter Meter = new(Name);
    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries = [0.0001, 0.0005, 0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 120],
    };

    private static readonly Counter<long> Frames =
        Meter.CreateCounter<long>("icepipe.frames", "{frame}", "Files by outcome: computed, reused, quarantined, skipped or duplicate.");

    private static readonly Counter<long> Lookups =
        Meter.CreateCounter<long>("icepipe.reuse.lookups", "{lookup}", "Results looked for, by stage and whether they were reused.");

    private static readonly Histogram<double> StageTime =
        Meter.CreateHistogram("icepipe.stage.duration", "s", "Time in a stage, waiting left out.", advice: Seconds);

    private static readonly Histogram<double> StorageTime =
        Meter.CreateHistogram("icepipe.storage.duration", "s", "Time of a store operation.", advice: Seconds);

    public static Gauge<long> QueueDepth { get; } = Meter.CreateGauge<long>("icepipe.queue.depth", "{shard}", "Shards in the queue, waiting or leased.");

    public static Counter<long> ExpiredLeases { get; } = Meter.CreateCounter<long>("icepipe.queue.expired_leases", "{lease}", "Leases that were not renewed.");

    public static void CountFrame(string outcome) => Frames.Add(1, new KeyValuePair<string, object?>("icepipe.outcome", outcome));

    public static void CountLookup(string stage, bool reused) => Lookups.Add(1, new("icepipe.stage", stage), new("icepipe.reused", reused));

    /// <summary>A span, under the current one unless a parent is given.</summary>
    public static Activity? Span(string name, string? parent = null) => Source.StartActivity(name, ActivityKind.Internal, parent);

    /// <summary>A span whose time is also recorded as that of a stage.</summary>
    public static Timing TimeStage(string stage) => new(StageTime, new("icepipe.stage", stage), Span(stage), Stopwatch.GetTimestamp());

    public static T TimeStage<T>(string stage, Func<T> work)
    {
        using var timing = TimeStage(stage);
        return work();
    }

    public static Timing TimeStorage(string operation) => new(StorageTime, new("icepipe.operation", operation), null, Stopwatch.GetTimestamp());

    internal readonly struct Timing(Histogram<double> histogram, KeyValuePair<string, object?> tag, Activity? span, long start) : IDisposable
    {
        public void Dispose()
        {
            histogram.Record(Stopwatch.GetElapsedTime(start).TotalSeconds, tag);
            span?.Dispose();
        }
    }
}
