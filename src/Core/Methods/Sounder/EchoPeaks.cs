using IcePipeline.Common;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;

namespace IcePipeline.Methods.Sounder;

/// <summary>Moves a line onto the peak of its echo in the frame's own bins, which may be many to a row of the prepared picture.</summary>
internal static class EchoPeaks
{
    /// <param name="reachRows">How far it may move. Where there is no peak that near, it stays.</param>
    public static Curve Snap(Curve curve, PreparedFrame frame, double reachRows)
    {
        if (frame.Source is not var (echogram, inverted))
        {
            return curve;
        }

        var mapping = frame.Outline.Mapping;
        var (reach, kernel) = ((int)Math.Ceiling(reachRows * mapping.BinsPerRow), Smoothing.Gaussian(0.2 * mapping.BinsPerRow));
        var margin = reach + kernel.Length / 2 + 1;
        float[] rows = [.. curve.Rows];
        foreach (var column in Enumerable.Range(0, rows.Length).Where(column => !float.IsNaN(rows[column])))
        {
            var middle = mapping.NearestTrace(column);
            var first = (int)Math.Round(mapping.BinAt(middle, rows[column])) - margin;
            var smooth = new float[2 * margin + 1];
            Smoothing.Convolve(Stack(echogram.Samples, mapping, column, first, smooth.Length, inverted ? -1 : 1), kernel, smooth);
            var peak = Enumerable.Range(margin - reach, 2 * reach + 1).MaxBy(at => smooth[at]);
            if (smooth[peak] > smooth[peak - 1] && smooth[peak] >= smooth[peak + 1])
            {
                rows[column] = (float)mapping.RowAt(middle, first + peak + Parabola.PeakOffset(smooth[peak - 1], smooth[peak], smooth[peak + 1]));
            }
        }

        return curve with { Rows = rows };
    }

    /// <summary>The sum of a column's traces over some bins.</summary>
    private static float[] Stack(Raster samples, PictureMapping mapping, int column, int firstBin, int bins, int sign)
    {
        var sum = new float[bins];
        var end = Math.Min(samples.Rows, (int)Math.Round((column + 1) * mapping.TracesPerColumn));
        for (var trace = (int)Math.Round(column * mapping.TracesPerColumn); trace < end; trace++)
        {
            for (var at = 0; at < bins; at++)
            {
                sum[at] += sign * samples[trace, Math.Clamp(firstBin + at, 0, samples.Columns - 1)];
            }
        }

        return sum;
    }
}
