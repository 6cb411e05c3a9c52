using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;

namespace IcePipeline.Campaigns.Telemetry;

/// <summary>Why a shard went back to the queue undone.</summary>
internal enum RetryReason
{
    Failed,
    Postponed,
    Expired,
}

/// <summary>The program's spans and metrics. A frame's or a campaign's name may be on a span, and never on a metric.</summary>
internal static class Instruments
{
    public const string Name = "IcePipeline";

    public static readonly Meter Meter = Timing.Meter;

    private static readonly ActivitySource Source = new(Name);

    private static readonly Counter<long> Frames =
        Meter.CreateCounter<long>("icepipe.frames", "{frame}", "Files by outcome: computed, reused, quarantined, skipped or duplicate.");

    private static readonly Counter<long> Lookups =
        Meter.CreateCounter<long>("icepipe.reuse.lookups", "{lookup}", "Results looked for, by stage and whether they were reused.");

    private static readonly Counter<long> Retries = Meter.CreateCounter<long>("icepipe.queue.retries", "{shard}", "Shards that went back to the queue undone, by reason.");

    private static readonly Counter<long> ExpiredLeases = Meter.CreateCounter<long>("icepipe.queue.expired_leases", "{lease}", "Leases that were not renewed.");

    private static readonly ConcurrentDictionary<string, BusyClock> DeviceClocks = [];

    private static readonly Histogram<double> StageTime =
        Meter.CreateHistogram("icepipe.stage.duration", "s", "Time in a stage, waiting left out.", advice: Timing.Seconds);

    public static ObservableCounter<double> DeviceTime { get; } = Meter.CreateObservableCounter(
        "icepipe.device.time",
        () => DeviceClocks.Select(device => new Measurement<double>(device.Value.Total.TotalSeconds, new KeyValuePair<string, object?>("icepipe.device", device.Key))),
        "s",
        "Time that a device was at work. Its rate is the device's use.");

    public static ObservedGauge QueueDepth { get; } = new(Meter, "icepipe.queue.depth", "{shard}", "Shards in the queue, waiting or leased.", Sum);

    public static ObservedGauge QueueAge { get; } = new(Meter, "icepipe.queue.age", "s", "How long the longest waiting shard has waited.", Math.Max);

    public static ObservedGauge RunningCampaigns { get; } = new(Meter, "icepipe.campaign.running", "{campaign}", "Campaigns that this silo drives.", Sum);

    public static ObservedGauge RemainingFrames { get; } = new(Meter, "icepipe.campaign.remaining", "{frame}", "Their frames that are not yet traced.", Sum);

    public static ObservedGauge CampaignStall { get; } = new(Meter, "icepipe.campaign.stall", "s", "The longest that one of them has gone without progress.", Math.Max);

    /// <summary>A rate needs two samples, so a counter that first appears with its first events would hide them.</summary>
    public static void StartAtZero()
    {
        ExpiredLeases.Add(0);
        Array.ForEach(Enum.GetValues<Fate>(), fate => Frames.Add(0, Label("icepipe.outcome", fate)));
        Array.ForEach(Enum.GetValues<RetryReason>(), reason => Retries.Add(0, Label("icepipe.reason", reason)));
        foreach (var stage in new[] { "infer", "pick", "assemble" })
        {
            CountLookup(stage, reused: true, count: 0);
            CountLookup(stage, reused: false, count: 0);
        }
    }

    public static void CountFrame(Fate fate, Activity? span)
    {
        var outcome = Label("icepipe.outcome", fate);
        span?.SetTag(outcome.Key, outcome.Value);
        Frames.Add(1, outcome);
    }

    public static void CountLookup(string stage, bool reused, int count = 1) => Lookups.Add(count, new("icepipe.stage", stage), new("icepipe.reused", reused));

    public static void CountRetry(RetryReason reason)
    {
        Retries.Add(1, Label("icepipe.reason", reason));
        ExpiredLeases.Add(reason == RetryReason.Expired ? 1 : 0);
    }

    public static BusyClock DeviceClock(string device) => DeviceClocks.GetOrAdd(device, _ => new BusyClock(TimeProvider.System));

    /// <summary>A span, under the current one unless a parent is given.</summary>
    /// <param name="start">If it began before now.</param>
    public static Activity? Span(string name, string? parent = null, DateTimeOffset start = default) => Source.StartActivity(name, ActivityKind.Internal, parent, startTime: start);

    /// <summary>A span whose time is also recorded as that of a stage.</summary>
    public static Timing TimeStage(string stage) => new(StageTime, new("icepipe.stage", stage), Span(stage), Stopwatch.GetTimestamp());

    public static T TimeStage<T>(string stage, Func<T> work)
    {
        using var timing = TimeStage(stage);
        return work();
    }

    private static double Sum(double a, double b) => a + b;

    private static KeyValuePair<string, object?> Label(string name, Enum value) => new(name, value.ToString().ToLowerInvariant());
}
