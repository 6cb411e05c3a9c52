using System.Collections.Concurrent;
using IcePipeline.Common;

namespace IcePipeline.Pipeline.Date.Counting;

/// <summary>Counting is the slow step of dating, and a correction or another flight leaves most columns as they were. This counts each only once.</summary>
internal sealed class CountCache
{
    private const int MostKept = 256;

    private readonly ConcurrentDictionary<string, ColumnCount?> _counts = [];

    /// <summary>How many stretches may be counted at once. A campaign's threads are all in use already, so it is 1 unless a person is waiting.</summary>
    public int Threads { get; init; } = 1;

    /// <inheritdoc cref="YearCounting.Count"/>
    public ColumnCount? Count(IReadOnlyList<ColumnReflector> column, double firstYear, RatePrior prior, Burial? sinceEarlierFlight)
    {
        if (_counts.Count > MostKept)
        {
            _counts.Clear();
        }

        return _counts.GetOrAdd(Digests.OfValues(column, firstYear, prior, sinceEarlierFlight), _ => YearCounting.Count(column, firstYear, prior, sinceEarlierFlight));
    }
}
