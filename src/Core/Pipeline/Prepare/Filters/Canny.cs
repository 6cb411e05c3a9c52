using IcePipeline.Common;

namespace IcePipeline.Pipeline.Prepare.Filters;

/// <summary>Canny's edge detector (1986), with Sobel gradients.</summary>
internal static class Canny
{
    /// <summary>The crests of the gradient above <paramref name="low"/> that are joined to one above <paramref name="high"/>, row by row.</summary>
    public static bool[] Edges(Raster picture, double sigma, float low, float high)
    {
        var crests = Crests(picture, sigma).Values;
        var edges = Array.ConvertAll(crests, strength => strength >= high);
        var open = new Stack<int>(Enumerable.Range(0, edges.Length).Where(at => edges[at]));
        var width = picture.Columns;
        ReadOnlySpan<int> steps = [-width - 1, -width, -width + 1, -1, 1, width - 1, width, width + 1];
        while (open.TryPop(out var at))
        {
            // No crest lies on the border, so every step stays inside.
            foreach (var step in steps)
            {
                if (!edges[at + step] && crests[at + step] >= low)
                {
                    edges[at + step] = true;
                    open.Push(at + step);
                }
            }
        }

        return edges;
    }

    /// <summary>The gradient's size where it is greatest across the edge, and elsewhere minus infinity.</summary>
    private static Raster Crests(Raster picture, double sigma)
    {
        var smooth = Separable.Gaussian(picture, sigma, sigma);
        var (down, across) = (Separable.Correlate(smooth, [-1, 0, 1], [1, 2, 1]), Separable.Correlate(smooth, [1, 2, 1], [-1, 0, 1]));
        var size = new Raster(picture.Rows, picture.Columns, [.. down.Values.Zip(across.Values, float.Hypot)]);
        var crests = new Raster(picture.Rows, picture.Columns);
        Array.Fill(crests.Values, float.NegativeInfinity);
        for (var row = 1; row < picture.Rows - 1; row++)
        {
            for (var column = 1; column < picture.Columns - 1; column++)
            {
                var (y, x, here) = (down[row, column], across[row, column], size[row, column]);
                if (here > 0 && here >= Ahead(size, row, column, y, x) && here >= Ahead(size, row, column, -y, -x))
                {
                    crests[row, column] = here;
                }
            }
        }

        return crests;
    }

    /// <summary>The value where a direction leaves the ring of a pixel's neighbours.</summary>
    private static float Ahead(Raster size, int row, int column, float down, float across)
    {
        var (nextRow, nextColumn) = (row + (down < 0 ? -1 : 1), column + (across < 0 ? -1 : 1));
        return Math.Abs(down) > Math.Abs(across)
            ? float.Lerp(size[nextRow, column], size[nextRow, nextColumn], Math.Abs(across / down))
            : float.Lerp(size[row, nextColumn], size[nextRow, nextColumn], Math.Abs(down / across));
    }
}
