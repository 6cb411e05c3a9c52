using IcePipeline.Common;

namespace IcePipeline.Pipeline.Score;

/// <summary>Non-maximum suppression for another tool's edge map, whose ridges may run in any direction.</summary>
internal static class RidgeSuppression
{
    private const double OrientationSigma = 2;

    /// <summary>Keeps each pixel that is no lower than the map one pixel to either side of it, across the ridge.</summary>
    public static Raster Apply(Raster strengths)
    {
        var kernel = Smoothing.Gaussian(OrientationSigma);
        var smooth = Smoothing.Across(Smoothing.Across(strengths, kernel).Transposed(), kernel).Transposed();
        var kept = new Raster(strengths.Rows, strengths.Columns);
        for (var row = 0; row < strengths.Rows; row++)
        {
            for (var column = 0; column < strengths.Columns; column++)
            {
                var strength = strengths[row, column];
                if (strength <= 0)
                {
                    continue;
                }

                var (down, right) = Across(smooth, row, column);
                var highest = Math.Max(Sample(strengths, row + down, column + right), Sample(strengths, row - down, column - right));
                kept[row, column] = strength * 1.001f >= highest ? strength : 0;
            }
        }

        return kept;
    }

    /// <summary>The direction in which the map changes most. Its curvature shows that on a crest, and its slope on a flank.</summary>
    private static (float Down, float Right) Across(Raster smooth, int row, int column)
    {
        float Near(int rows, int columns) => At(smooth, row + rows, column + columns);
        var (downDown, rightRight) = (Near(-1, 0) - 2 * Near(0, 0) + Near(1, 0), Near(0, -1) - 2 * Near(0, 0) + Near(0, 1));
        var mixed = (Near(1, 1) + Near(-1, -1) - Near(1, -1) - Near(-1, 1)) / 4;
        var (down, right) = ((Near(1, 0) - Near(-1, 0)) / 2, (Near(0, 1) - Near(0, -1)) / 2);

        // The main axis of the Hessian's square plus the gradient's outer product.
        var trace = downDown + rightRight;
        return MathF.SinCos(0.5f * MathF.Atan2(2 * (mixed * trace + down * right), (rightRight - downDown) * trace + right * right - down * down));
    }

    private static float Sample(Raster grid, float row, float column)
    {
        var (top, left) = ((int)MathF.Floor(row), (int)MathF.Floor(column));
        float Along(int at) => float.Lerp(At(grid, at, left), At(grid, at, left + 1), column - left);
        return float.Lerp(Along(top), Along(top + 1), row - top);
    }

    private static float At(Raster grid, int row, int column) => grid[Math.Clamp(row, 0, grid.Rows - 1), Math.Clamp(column, 0, grid.Columns - 1)];
}
