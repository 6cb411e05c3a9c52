using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Pipeline.Grid;

/// <summary>The cells and years of one hemisphere's grid. Cell edges lie at whole multiples of the cell's size, so the grids of any two campaigns line up.</summary>
/// <param name="Tracks">Each with the cells that it spans.</param>
internal sealed record GridLayout(PolarProjection Projection, double CellKm, CellBox Cells, YearRange Years, IReadOnlyList<(GridTrack Track, CellBox Cells)> Tracks)
{
    /// <summary>Nearer the equator, a polar map is too distorted to be of use.</summary>
    public const double LeastLatitude = 45;

    /// <summary>The grid is made one square of this many cells a side at a time, so that memory does not grow with its area.</summary>
    public const int TileSide = 32;

    public IEnumerable<CellBox> Tiles =>
        from bottom in Enumerable.Range(0, (Cells.Rows - 1) / TileSide + 1).Select(row => Cells.Bottom + row * TileSide)
        from left in Enumerable.Range(0, (Cells.Columns - 1) / TileSide + 1).Select(column => Cells.Left + column * TileSide)
        select new CellBox(left, bottom, left + TileSide - 1, bottom + TileSide - 1);

    /// <summary>One for each hemisphere that has a dated year, the north first.</summary>
    public static List<GridLayout> Of(IEnumerable<GridTrack> tracks, double cellKm)
    {
        var hemispheres = new Dictionary<PolarProjection, List<(GridTrack Track, CellBox Cells, YearRange Years)>>();
        foreach (var track in tracks)
        {
            foreach (var bins in track.ReadBins().Where(bin => Math.Abs(bin.Latitude) >= LeastLatitude).GroupBy(bin => PolarProjection.Of(bin.Latitude)))
            {
                var cells = bins.DistinctBy(bin => (bin.Latitude, bin.Longitude)).Select(bin => bins.Key.Project(bin.Latitude, bin.Longitude))
                    .Select(at => (Column: (int)Math.Floor(at.X / cellKm), Row: (int)Math.Floor(at.Y / cellKm)))
                    .Select(cell => new CellBox(cell.Column, cell.Row, cell.Column, cell.Row));
                hemispheres.TryAdd(bins.Key, []);
                hemispheres[bins.Key].Add((track, cells.Aggregate((all, cell) => all.With(cell)), new YearRange(bins.Min(bin => bin.Year), bins.Max(bin => bin.Year))));
            }
        }

        return [.. hemispheres.OrderByDescending(hemisphere => hemisphere.Key.Sign).Select(hemisphere => Around(hemisphere.Key, cellKm, hemisphere.Value))];
    }

    public double MiddleKm(int columnOrRow) => (columnOrRow + 0.5) * CellKm;

    private static GridLayout Around(PolarProjection projection, double cellKm, List<(GridTrack Track, CellBox Cells, YearRange Years)> tracks)
    {
        // The margin of one empty cell lets readers tell the cells' size even where one cell holds everything.
        var (left, bottom, right, top) = tracks.Select(track => track.Cells).Aggregate((all, cells) => all.With(cells));
        return new GridLayout(
            projection,
            cellKm,
            new CellBox(left - 1, bottom - 1, right + 1, top + 1),
            new YearRange(tracks.Min(track => track.Years.First), tracks.Max(track => track.Years.Last)),
            tracks.ConvertAll(track => (track.Track, track.Cells)));
    }
}
