using System.Diagnostics;
using System.Diagnostics.Metrics;
using IcePipeline.Common;

namespace IcePipeline.Storage;

internal static class StorageMetrics
{
    private static readonly Histogram<double> Duration = Timing.Meter.CreateHistogram("icepipe.storage.duration", "s", "Time of a store operation.", advice: Timing.Seconds);

    public static Timing Time(string operation) => new(Duration, new("icepipe.operation", operation), null, Stopwatch.GetTimestamp());
}
