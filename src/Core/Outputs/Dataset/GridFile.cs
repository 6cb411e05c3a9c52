using System.Numerics;
using IcePipeline.Contracts;
using IcePipeline.Formats.Hdf5;
using IcePipeline.Pipeline.Grid;
using static IcePipeline.Formats.Hdf5.NetCdfWriter;

namespace IcePipeline.Outputs.Dataset;

/// <summary>Writes grid.nc by the CF conventions, a tile at a time. An empty cell is NaN, and has a count of 0.</summary>
internal sealed class GridFile
{
    private const string PerYear = "m year-1";
    private const int Side = GridLayout.TileSide;

    private static readonly (string Name, string Meaning, Func<CellRate, double> Of)[] Parts =
    [
        ("accumulation", "accumulation rate, water equivalent", rate => rate.Value),
        ("standard_error", "standard error of the accumulation rate, from all causes", rate => rate.StandardError),
        ("density_error", "the part of the standard error that is from density, which cells and years share", rate => rate.DensityError),
        ("dating_error", "the part of the standard error that is from a miscount, which neighbouring cells share", rate => rate.DatingError),
    ];

    private readonly NetCdfWriter file;
    private readonly GridLayout layout;
    private readonly NetCdfDimension year, y, x;
    private readonly List<Action<CellBox, List<GridCell>>> addTile = [];
    private readonly List<Action> finish = [];

    public GridFile(Stream stream, GridLayout layout, YearRange? meanYears)
    {
        (file, this.layout) = (new NetCdfWriter(stream), layout);
        double[] Metres(int first, int count) => [.. Enumerable.Range(first, count).Select(cell => 1000 * layout.MiddleKm(cell))];
        year = file.AddCoordinate("year", [.. layout.Years.All()], Text("long_name", "year of the summer that begins the year of snow"), Text("units", "1"));
        y = file.AddCoordinate("y", Metres(layout.Cells.Bottom, layout.Cells.Rows), Axis("y"));
        x = file.AddCoordinate("x", Metres(layout.Cells.Left, layout.Cells.Columns), Axis("x"));
        file.AddScalar("crs", GridMapping.Of(layout.Projection));
        foreach (var (name, meaning, of) in Parts)
        {
            AddYearly(name, meaning, PerYear, rate => (float)(rate is null ? double.NaN : of(rate)));
            AddMap($"mean_{name}", $"mean over years: {meaning}", cell => cell.Mean(meanYears) is { } mean ? of(mean) : null);
        }

        AddYearly("spread", "standard deviation between the bins of the cell", PerYear, rate => (float)(rate?.Spread ?? double.NaN));
        AddYearly("count", "number of bins along the tracks", "1", rate => rate?.Count ?? 0);
        AddMap("mean_spread", "standard deviation between the years of the mean", cell => cell.Mean(meanYears)?.Spread);
        Add("mean_count", "number of years in the mean", "1", [y, x], (cell, _) => cell?.Mean(meanYears)?.Count ?? 0);
    }

    /// <summary>A variable on y and x, in metres of water a year. It must be added before the first tile.</summary>
    public void AddMap(string name, string meaning, Func<GridCell, double?> of) => Add(name, meaning, PerYear, [y, x], (cell, _) => (float)((cell is null ? null : of(cell)) ?? double.NaN));

    public void Add(CellBox tile, List<GridCell> cells) => addTile.ForEach(add => add(tile, cells));

    public void Finish(IEnumerable<(string Name, string Text)> attributes)
    {
        finish.ForEach(variable => variable());
        file.Finish([("Conventions", "CF-1.8"), .. attributes]);
    }

    private static Hdf5Attribute[] Axis(string name) =>
        [Text("standard_name", $"projection_{name}_coordinate"), Text("long_name", $"{name} of the middle of the cell"), Text("units", "m"), Text("axis", name.ToUpperInvariant())];

    private void AddYearly<T>(string name, string meaning, string units, Func<CellRate?, T> of)
        where T : unmanaged, INumber<T> => Add(name, meaning, units, [year, y, x], (cell, index) => of(cell?.Years.GetValueOrDefault(layout.Years.First + index)));

    /// <param name="of">Is given a cell, or null for an empty one, and the index of the year.</param>
    private void Add<T>(string name, string meaning, string units, NetCdfDimension[] dimensions, Func<GridCell?, int, T> of)
        where T : unmanaged, INumber<T>
    {
        // A chunk may not be longer than its dimension.
        var (yearly, rows, columns) = (dimensions.Length == 3, Math.Min(Side, y.Length), Math.Min(Side, x.Length));
        var (chunks, values) = (file.BeginVariable<T>(dimensions, yearly ? [1, rows, columns] : [rows, columns]), new T[rows * columns]);
        addTile.Add((tile, cells) =>
        {
            long[] corner = [tile.Bottom - layout.Cells.Bottom, tile.Left - layout.Cells.Left];
            for (var index = 0; index < (yearly ? year.Length : 1); index++)
            {
                Array.Fill(values, of(null, index));
                foreach (var cell in cells)
                {
                    values[(cell.Row - tile.Bottom) * columns + cell.Column - tile.Left] = of(cell, index);
                }

                chunks.Add(yearly ? [index, .. corner] : corner, values);
            }
        });
        finish.Add(() => file.EndVariable(name, dimensions, chunks, Text("long_name", meaning), Text("units", units), Text("grid_mapping", "crs")));
    }
}
