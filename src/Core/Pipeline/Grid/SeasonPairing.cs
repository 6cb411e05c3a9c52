using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Pipeline.Grid;

/// <summary>Compares each pair of seasons over only the cells and years that both have dated.</summary>
internal sealed class SeasonPairing
{
    private readonly Dictionary<(int Year, string Season), (double Sum, int Count)[]> inTile = [];
    private readonly Dictionary<(string Earlier, string Later), Shared> pairs = [];

    public IEnumerable<SeasonComparison> Comparisons => pairs
        .OrderBy(pair => pair.Key.Earlier, StringComparer.Ordinal).ThenBy(pair => pair.Key.Later, StringComparer.Ordinal)
        .Select(pair => new SeasonComparison(
            pair.Key.Earlier, pair.Key.Later, pair.Value.Cells, pair.Value.Years, Math.Round(pair.Value.Rates.FirstMean, 4), Math.Round(pair.Value.Rates.SecondMean, 4)));

    /// <param name="cell">Its place in the tile.</param>
    public void Add(string season, int cell, in YearlyBin bin)
    {
        if (!inTile.TryGetValue((bin.Year, season), out var sums))
        {
            inTile[(bin.Year, season)] = sums = new (double, int)[TileGridder.CellsPerTile];
        }

        sums[cell] = (sums[cell].Sum + bin.Rate, sums[cell].Count + 1);
    }

    public void EndTile()
    {
        // A season's name begins with its year, so the order of names is that of time.
        var shared =
            from earlier in inTile
            join later in inTile on earlier.Key.Year equals later.Key.Year
            where string.CompareOrdinal(earlier.Key.Season, later.Key.Season) < 0
            from cell in Enumerable.Range(0, TileGridder.CellsPerTile)
            where earlier.Value[cell].Count > 0 && later.Value[cell].Count > 0
            select (Seasons: (earlier.Key.Season, later.Key.Season), earlier.Key.Year, Cell: cell, Earlier: earlier.Value[cell], Later: later.Value[cell]);
        var counted = new HashSet<((string, string) Seasons, int Cell)>();
        foreach (var (seasons, year, cell, earlier, later) in shared)
        {
            var known = pairs.GetValueOrDefault(seasons) ?? new Shared(0, new YearRange(year, year), default);
            pairs[seasons] = new Shared(
                known.Cells + (counted.Add((seasons, cell)) ? 1 : 0), known.Years.With(year), known.Rates.With(earlier.Sum / earlier.Count, later.Sum / later.Count));
        }

        foreach (var sums in inTile.Values)
        {
            Array.Clear(sums);
        }
    }

    private sealed record Shared(int Cells, YearRange Years, PairedSums Rates);
}
