using IcePipeline.Common;
using IcePipeline.Pipeline.Prepare;

namespace IcePipeline.Pipeline.Pick;

/// <summary>Non-maximum suppression. A layer has one pick a trace, so ridges are crossed along the column.</summary>
internal static class Ridges
{
    /// <summary>Crests weaker than this are not kept; it is the lowest threshold that is scored.</summary>
    public const float WeakestStrength = 0.01f;

    // A crest must be the highest within this many rows: closer reflectors are not resolved.
    private const int Reach = 2;

    /// <summary>The crests of an edge map that lie on data and below the surface.</summary>
    public static RidgeMap Find(PreparedFrame frame, Raster logOdds)
    {
        var (outline, mapping) = (frame.Outline, frame.Outline.Mapping);
        var weakest = MathF.Log(WeakestStrength / (1 - WeakestStrength));
        var columns = logOdds.Transposed();
        var starts = new int[logOdds.Columns + 1];
        var (rows, strengths) = (new List<float>(), new List<float>());
        bool HasData(int row, int column) => outline.Preview[Math.Clamp(row, 0, mapping.Rows - 1) * mapping.Columns + column] != 0;

        for (var column = 0; column < columns.Rows; column++)
        {
            var odds = columns.Row(column);
            var first = outline.SurfaceRow(column) is { } surface ? (int)Math.Round(surface) + Reach + 1 : 0;
            for (var row = Math.Max(1, first); row < odds.Length - 1; row++)
            {
                // The edge of padding is a step, never a layer, so a crest needs data on both sides.
                if (odds[row] >= weakest && IsCrest(odds, row) && HasData(row - Reach, column) && HasData(row, column) && HasData(row + Reach, column))
                {
                    rows.Add(row + Parabola.PeakOffset(odds[row - 1], odds[row], odds[row + 1]));
                    strengths.Add(1 / (1 + MathF.Exp(-odds[row])));
                }
            }

            starts[column + 1] = rows.Count;
        }

        return new RidgeMap(starts, [.. rows], [.. strengths]);
    }

    public static bool IsCrest(ReadOnlySpan<float> odds, int row)
    {
        for (var step = 1; step <= Reach; step++)
        {
            if ((row >= step && odds[row - step] >= odds[row]) || (row + step < odds.Length && odds[row + step] > odds[row]))
            {
                return false;
            }
        }

        return true;
    }
}
