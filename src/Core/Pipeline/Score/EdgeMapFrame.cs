using IcePipeline.Common;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Score;

/// <summary>Lets layers be picked from another tool's edge map just as from a model's.</summary>
internal static class EdgeMapFrame
{
    public static InferredFrame From(Raster probabilities)
    {
        var (rows, columns) = (probabilities.Rows, probabilities.Columns);
        var outline = new FrameOutline
        {
            Bins = rows,
            Time = null,
            Navigation = null,
            Recording = new Recording(),
            Surface = null,
            Mapping = new PictureMapping(rows, columns, 1, new float[columns]),
            Preview = Array.ConvertAll(probabilities.Values, probability => (byte)(1 + 160 * probability)),
            Warnings = [],
        };

        // An 8-bit map is flat on top of a strong ridge, and only a little smoothing shows its middle.
        var traces = probabilities.Transposed();
        var smooth = Smoothing.Across(traces, Smoothing.Gaussian(1));
        var (starts, crests, strengths) = (new int[columns + 1], new List<float>(), new List<float>());
        for (var column = 0; column < columns; column++)
        {
            var heights = smooth.Row(column);
            for (var row = 0; row < rows; row++)
            {
                if (traces[column, row] >= Ridges.WeakestStrength && Ridges.IsCrest(heights, row))
                {
                    crests.Add(row + (row == 0 || row == rows - 1 ? 0 : Parabola.PeakOffset(heights[row - 1], heights[row], heights[row + 1])));
                    strengths.Add(traces[column, row]);
                }
            }

            starts[column + 1] = crests.Count;
        }

        return new InferredFrame(outline, new RidgeMap(starts, [.. crests], [.. strengths]));
    }
}
