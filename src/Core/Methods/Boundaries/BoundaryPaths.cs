using IcePipeline.Common;
using IcePipeline.Methods.Sounder;
using IcePipeline.Pipeline.Date;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Prepare.Filters;
using IcePipeline.Pipeline.Prepare.Surface;

namespace IcePipeline.Methods.Boundaries;

/// <summary>Finds in an edge map the one surface and the one bed that a trace can have, each as the best path across the frame.</summary>
internal static class BoundaryPaths
{
    private const float LeastSurface = 0.15f;
    private const int ThinnestIceRows = 3;

    // Log-odds outside these say no more than "no" and "yes".
    private const float No = -4, Yes = 4;

    /// <summary>The surface goes in the outline. The bed is the only crest, with a strength by which it can be cut at any threshold.</summary>
    public static InferredFrame Find(PreparedFrame frame, Raster logOdds)
    {
        var (outline, odds) = (frame.Outline, logOdds.Transposed());
        if (logOdds.Rows < ThinnestIceRows)
        {
            throw new UnusableInputException($"it has {logOdds.Rows} rows, which cannot hold a surface and a bed");
        }

        var surfacePath = BestPath.Through(SurfaceScores(odds, frame), costPerRow: 1.2f, costOfJump: 150);
        var bedOdds = WithoutGainSteps(odds, outline);
        var bedPath = BestPath.Through(BedScores(bedOdds, surfacePath, outline), costPerRow: 0.35f, costOfJump: 25);
        var surface = EchoPeaks.Snap(Along(surfacePath, odds, outline).AtLeast(LeastSurface).WithoutRunsUnder(8), frame, reachRows: 1).Steadied();
        var bed = EchoPeaks.Snap(Along(bedPath, bedOdds, outline).AtLeast(Ridges.WeakestStrength), frame, reachRows: 0.6);
        bed = SurfaceMultiple.RemoveFrom(bed, surface, outline);
        outline = IceColumn.WithSurface(outline, surface);
        for (var column = 0; column < bed.Rows.Length; column++)
        {
            var underIce = outline.Surface is not null && bed.Rows[column] >= surfacePath[column] + ThinnestIceRows;
            bed.Rows[column] = underIce ? bed.Rows[column] : float.NaN;
        }

        return new InferredFrame(outline, Curve.AsRidges(bed));
    }

    private static float Probability(float logOdds) => 1 / (1 + MathF.Exp(-logOdds));

    /// <summary>The surface is the first strong edge of a trace. A sidelobe may come before it, but is far weaker.</summary>
    private static Raster SurfaceScores(Raster odds, PreparedFrame frame)
    {
        // In the preview's grey levels, of which the echoes span about 220.
        const float sidelobeLevels = 60, rivalLevels = 30, scorePerLevel = 0.04f;
        var (scores, mapping) = (new Raster(odds.Rows, odds.Columns), frame.Outline.Mapping);
        for (var column = 0; column < odds.Rows; column++)
        {
            float Level(int row) => frame.Outline.Preview[row * mapping.Columns + column];

            // A file's own surface may be wrong, so it only decides between edges, as between the surface and the transmitted pulse.
            var trace = mapping.NearestTrace(column);
            var (strongestAbove, filed) = (float.NegativeInfinity, mapping.RowAt(trace, frame.Source?.Echogram.SurfaceBins?[trace] ?? double.NaN));
            for (var row = 0; row < odds.Columns; row++)
            {
                if (row - ThinnestIceRows - 1 is >= 0 and var above && odds[column, above] > 0)
                {
                    strongestAbove = Math.Max(strongestAbove, Level(above));
                }

                var preceded = Math.Clamp((strongestAbove - Level(row) + sidelobeLevels) / (sidelobeLevels - rivalLevels), 0, 1);
                var weight = Math.Abs(row - filed) <= 3 ? 1.5f : 1 - 0.6f * preceded;
                scores[column, row] = weight * (Math.Clamp(odds[column, row], No, Yes) - No) + scorePerLevel * Level(row);
            }
        }

        return scores;
    }

    /// <summary>A change of gain rises in every trace at one time and does not fall again. No bed does that.</summary>
    private static Raster WithoutGainSteps(Raster odds, FrameOutline outline)
    {
        const int reach = 2, leastRise = 6;
        var cleared = new Raster(odds.Rows, odds.Columns, [.. odds.Values]);
        float[] Change(int from, int to) => [.. Enumerable.Range(0, odds.Rows).Select(column => (float)outline.Preview[to * odds.Rows + column] - outline.Preview[from * odds.Rows + column])];
        for (var row = reach; row < odds.Columns - 2 * reach; row++)
        {
            var rises = Change(row - reach, row);
            var isStep = Quantiles.Of(rises, 0.15) > leastRise && Quantiles.Median(Change(row + 2 * reach, row)) < 0.3 * Quantiles.Median(rises);
            for (var column = 0; column < odds.Rows && isStep; column++)
            {
                cleared.Row(column).Slice(row - reach, 2 * reach + 1).Fill(No);
            }
        }

        return cleared;
    }

    private static Raster BedScores(Raster odds, int[] surface, FrameOutline outline)
    {
        var scores = new Raster(odds.Rows, odds.Columns);
        for (var column = 0; column < odds.Rows; column++)
        {
            var multiple = SurfaceMultiple.RowAt(outline, column, surface[column]);
            for (var row = surface[column] + ThinnestIceRows; row < odds.Columns; row++)
            {
                // A bed may cross the multiple, so that counts for less and is not forbidden.
                scores[column, row] = (Math.Clamp(odds[column, row], No, Yes) - No) * (Math.Abs(row - multiple) <= 2 ? 0.4f : 1);
            }
        }

        return scores;
    }

    /// <summary>A path gives up a little height to stay straight, so each of its points is put back on its crest.</summary>
    private static Curve Along(int[] path, Raster odds, FrameOutline outline)
    {
        var curve = Curve.Empty(path.Length);
        for (var column = 0; column < path.Length; column++)
        {
            var row = Enumerable.Range(path[column] - 2, 5).Select(near => Math.Clamp(near, 1, odds.Columns - 2)).MaxBy(near => odds[column, near]);
            if (outline.Preview[row * path.Length + column] != 0)
            {
                curve.Rows[column] = row + Parabola.PeakOffset(odds[column, row - 1], odds[column, row], odds[column, row + 1]);
                curve.Strengths[column] = Probability(odds[column, row]);
            }
        }

        // An echo flickers from trace to trace, and its neighbours vouch for it.
        return curve with { Strengths = Separable.Gaussian(new Raster(1, path.Length, curve.Strengths), 0, 1.5).Values };
    }
}
