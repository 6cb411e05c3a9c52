using System.Numerics.Tensors;
using IcePipeline.Common;

namespace IcePipeline.Pipeline.Prepare.Filters;

/// <summary>Filters that smooth speckle and keep edges.</summary>
internal static class SpeckleFilters
{
    public static Raster Median(Raster picture, int radiusDown, int radiusAcross)
    {
        var (extended, result) = (Borders.Extend(picture, radiusDown, radiusAcross), new Raster(picture.Rows, picture.Columns));
        var (height, width) = (2 * radiusDown + 1, 2 * radiusAcross + 1);
        var window = new float[height * width];
        for (var row = 0; row < picture.Rows; row++)
        {
            for (var column = 0; column < picture.Columns; column++)
            {
                for (var line = 0; line < height; line++)
                {
                    extended.Row(row + line).Slice(column, width).CopyTo(window.AsSpan(line * width));
                }

                Array.Sort(window);
                result[row, column] = window[window.Length / 2];
            }
        }

        return result;
    }

    /// <summary>Tomasi and Manduchi (1998): a mean weighted by nearness in place and in value, out to two sigmas.</summary>
    public static Raster Bilateral(Raster picture, double sigmaPixels, double sigmaValue)
    {
        var radius = (int)Math.Ceiling(2 * sigmaPixels);
        var (extended, result) = (Borders.Extend(picture, radius, radius), new Raster(picture.Rows, picture.Columns));
        var (weight, total) = (new float[picture.Columns], new float[picture.Columns]);
        for (var row = 0; row < picture.Rows; row++)
        {
            Array.Clear(total);
            for (var down = -radius; down <= radius; down++)
            {
                for (var across = -radius; across <= radius; across++)
                {
                    var neighbours = extended.Row(row + radius + down).Slice(radius + across, picture.Columns);
                    TensorPrimitives.Subtract(neighbours, picture.Row(row), weight);
                    TensorPrimitives.Multiply(weight, weight, weight);
                    TensorPrimitives.Multiply(weight, (float)(-0.5 / (sigmaValue * sigmaValue)), weight);
                    TensorPrimitives.Add(weight, (float)(-0.5 * (down * down + across * across) / (sigmaPixels * sigmaPixels)), weight);

                    // Weights too small for a normal float are slow to multiply.
                    TensorPrimitives.Max(weight, -40, weight);
                    TensorPrimitives.Exp(weight, weight);
                    TensorPrimitives.MultiplyAdd(neighbours, weight, result.Row(row), result.Row(row));
                    TensorPrimitives.Add(total, weight, total);
                }
            }

            TensorPrimitives.Divide(result.Row(row), total, result.Row(row));
        }

        return result;
    }

    /// <summary>Lee (1980), for noise that adds, as speckle does in decibels: a pixel keeps the share of the local variance that noise does not explain.</summary>
    public static Raster Lee(Raster picture, int radius, double noiseVariance)
    {
        var result = Separable.Mean(picture, radius);
        var squares = Separable.Mean(new Raster(picture.Rows, picture.Columns, Array.ConvertAll(picture.Values, value => value * value)), radius);
        for (var at = 0; at < result.Values.Length; at++)
        {
            var mean = result.Values[at];
            var variance = squares.Values[at] - mean * mean;
            result.Values[at] += variance > noiseVariance ? (float)(1 - noiseVariance / variance) * (picture.Values[at] - mean) : 0;
        }

        return result;
    }

    /// <summary>Anisotropic diffusion (Perona and Malik, 1990), with their exponential conductance and a time step of a fifth.</summary>
    /// <param name="edge">The difference between neighbours above which little flows.</param>
    public static Raster Diffuse(Raster picture, int steps, double edge)
    {
        float Flow(float difference) => 0.2f * difference * (float)Math.Exp(-difference * difference / (edge * edge));
        for (var step = 0; step < steps; step++)
        {
            var before = Borders.Extend(picture, 1, 1);
            picture = new Raster(picture.Rows, picture.Columns);
            for (var row = 1; row <= picture.Rows; row++)
            {
                for (var column = 1; column <= picture.Columns; column++)
                {
                    var here = before[row, column];
                    var vertical = Flow(before[row - 1, column] - here) + Flow(before[row + 1, column] - here);
                    var horizontal = Flow(before[row, column - 1] - here) + Flow(before[row, column + 1] - here);
                    picture[row - 1, column - 1] = here + vertical + horizontal;
                }
            }
        }

        return picture;
    }

    /// <summary>
    /// Enhanced directional smoothing (Mastriani and Giraldez, 2004). Of the four lines through a pixel, the one whose two
    /// neighbours have the mean nearest to it runs along any edge, and gives its new value.
    /// </summary>
    public static Raster Directional(Raster picture)
    {
        ReadOnlySpan<(int Down, int Across)> lines = [(0, 1), (1, 0), (1, 1), (1, -1)];
        var (extended, result) = (Borders.Extend(picture, 1, 1), new Raster(picture.Rows, picture.Columns));
        for (var row = 1; row <= picture.Rows; row++)
        {
            for (var column = 1; column <= picture.Columns; column++)
            {
                var (here, nearest) = (extended[row, column], float.PositiveInfinity);
                foreach (var (down, across) in lines)
                {
                    var mean = (extended[row - down, column - across] + extended[row + down, column + across]) / 2;
                    nearest = Math.Abs(mean - here) < Math.Abs(nearest - here) ? mean : nearest;
                }

                result[row - 1, column - 1] = nearest;
            }
        }

        return result;
    }
}
