using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Pipeline.Score;

/// <summary>The percentile bootstrap, with a fixed seed so that a report is the same each time.</summary>
internal static class Bootstrap
{
    private const int Resamples = 400;

    public static TResult[] Resample<T, TResult>(T[] items, Func<T[], TResult> measure)
    {
        var random = new SeededRandom(1);
        return [.. Enumerable.Range(0, items.Length == 1 ? 1 : Resamples).Select(_ => measure(Array.ConvertAll(items, _ => items[random.Between(0, items.Length - 1)])))];
    }

    public static Interval Interval(IEnumerable<double> samples)
    {
        double[] sorted = [.. samples.Order()];
        var tail = (int)(0.025 * sorted.Length);
        return new Interval(sorted[tail], sorted[^(tail + 1)]);
    }
}
