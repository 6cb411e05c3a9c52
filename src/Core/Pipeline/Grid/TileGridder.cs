namespace IcePipeline.Pipeline.Grid;

/// <summary>Averages bins into cells, one tile at a time. It reads only the tracks that may cross the tile, and keeps sums, never bins.</summary>
/// <param name="seasons">Is given every bin, to compare the seasons.</param>
internal sealed class TileGridder(GridLayout layout, SeasonPairing seasons)
{
    public const int CellsPerTile = Side * Side;

    // Each cell has three by three parts. Flights are repeats of each other where they cross the same part.
    private const int Side = GridLayout.TileSide, PartsPerSide = 3, PartsPerCell = PartsPerSide * PartsPerSide;

    private readonly SortedList<int, BinSums[]> sumsByYear = [];
    private readonly (double X, double Y, int Count)[] places = new (double, double, int)[CellsPerTile];

    public List<GridCell> Cells(CellBox tile)
    {
        var (flight, flightName) = (0, default(string));
        foreach (var (track, _) in layout.Tracks.Where(track => track.Cells.Meets(tile)))
        {
            (flight, flightName) = (track.Flight == flightName ? flight : flight + 1, track.Flight);
            foreach (var bin in track.ReadBins().Where(bin => layout.Projection.Sign * bin.Latitude >= GridLayout.LeastLatitude))
            {
                Add(tile, bin, flight, track.Season);
            }
        }

        List<GridCell> cells = [.. Enumerable.Range(0, CellsPerTile).Where(cell => places[cell].Count > 0).Select(cell => Take(tile, cell))];
        seasons.EndTile();
        return cells;
    }

    private void Add(CellBox tile, YearlyBin bin, int flight, string season)
    {
        var (x, y) = layout.Projection.Project(bin.Latitude, bin.Longitude);
        var (column, across) = Locate(x, tile.Left);
        var (row, up) = Locate(y, tile.Bottom);
        if (column is < 0 or >= Side || row is < 0 or >= Side)
        {
            return;
        }

        if (!sumsByYear.TryGetValue(bin.Year, out var sums))
        {
            sumsByYear[bin.Year] = sums = new BinSums[CellsPerTile * PartsPerCell];
        }

        var cell = row * Side + column;
        sums[cell * PartsPerCell + up * PartsPerSide + across].Add(bin, flight);
        places[cell] = (places[cell].X + x, places[cell].Y + y, places[cell].Count + 1);
        seasons.Add(season, cell, bin);
    }

    private (int Cell, int Part) Locate(double km, int firstCell)
    {
        var cell = Math.Floor(km / layout.CellKm);
        return ((int)cell - firstCell, Math.Min(PartsPerSide - 1, (int)((km / layout.CellKm - cell) * PartsPerSide)));
    }

    /// <summary>Clears the cell's sums too, for the next tile.</summary>
    private GridCell Take(CellBox tile, int cell)
    {
        var years = new SortedList<int, CellRate>();
        foreach (var (year, sums) in sumsByYear)
        {
            var parts = sums.AsSpan(cell * PartsPerCell, PartsPerCell);
            if (BinSums.Merge(parts) is { } rate)
            {
                years[year] = rate;
            }

            parts.Clear();
        }

        var (latitude, longitude) = layout.Projection.Unproject(places[cell].X / places[cell].Count, places[cell].Y / places[cell].Count);
        places[cell] = default;
        return new GridCell(tile.Left + cell % Side, tile.Bottom + cell / Side, latitude, longitude, years);
    }
}
