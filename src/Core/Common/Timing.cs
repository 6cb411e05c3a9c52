using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace IcePipeline.Common;

/// <summary>Records its duration in a histogram, and ends its span, when it is disposed of.</summary>
internal readonly struct Timing(Histogram<double> histogram, KeyValuePair<string, object?> tag, Activity? span, long start) : IDisposable
{
    public static readonly Meter Meter = new("IcePipeline");

    public static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries = [0.0001, 0.0005, 0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 120],
    };

    public void Dispose()
    {
        histogram.Record(Stopwatch.GetElapsedTime(start).TotalSeconds, tag);
        span?.Dispose();
    }
}
