using IcePipeline.Common;

namespace IcePipeline.Pipeline.Pick;

/// <summary>The slope of the layers everywhere in a picture. Layers undulate together, so those that are seen show where a faded one went.</summary>
internal sealed class DipField
{
    private const int CellRows = 8;
    private const float FadePerCell = 0.7f;

    private readonly Raster _rowsPerColumn;

    public DipField(IEnumerable<Strand> strands, int rows, int columns)
    {
        var (sum, weight) = (new Raster(rows / CellRows + 1, columns), new Raster(rows / CellRows + 1, columns));
        _rowsPerColumn = sum;
        foreach (var strand in strands)
        {
            for (var column = strand.First; column < strand.Last; column++)
            {
                // The ends of a strand wander, and a short one may be noise.
                var trust = Math.Min(1, Math.Min(column - strand.First + 1, strand.Last - column) / 8f);
                sum[Cell(strand.RowAt(column)), column] += trust * (strand.RowAt(column + 1) - strand.RowAt(column));
                weight[Cell(strand.RowAt(column)), column] += trust;
            }
        }

        var kernel = Smoothing.Gaussian(2);
        (_rowsPerColumn, weight) = (Smoothing.Across(SpreadDown(sum), kernel), Smoothing.Across(SpreadDown(weight), kernel));
        for (var at = 0; at < weight.Values.Length; at++)
        {
            _rowsPerColumn.Values[at] /= weight.Values[at] + 1e-12f;
        }
    }

    /// <summary>The row in the next column of a layer that passes through this point.</summary>
    public float Follow(float row, int column) => row + _rowsPerColumn[Cell(row), column];

    private int Cell(float row) => Math.Clamp((int)(row / CellRows), 0, _rowsPerColumn.Rows - 1);

    /// <summary>Spreads each cell up and down with a long tail, so that the nearest layer counts however far it is.</summary>
    private static Raster SpreadDown(Raster cells)
    {
        for (var at = cells.Columns; at < cells.Values.Length; at++)
        {
            cells.Values[at] += FadePerCell * cells.Values[at - cells.Columns];
        }

        for (var at = cells.Values.Length - cells.Columns - 1; at >= 0; at--)
        {
            cells.Values[at] += FadePerCell * cells.Values[at + cells.Columns];
        }

        return cells;
    }
}
