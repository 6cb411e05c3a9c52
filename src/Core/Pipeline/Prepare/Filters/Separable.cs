using System.Numerics.Tensors;
using IcePipeline.Common;

namespace IcePipeline.Pipeline.Prepare.Filters;

/// <summary>Linear filters that are one centred kernel down the columns and another along the rows.</summary>
internal static class Separable
{
    public static Raster Correlate(Raster picture, ReadOnlySpan<float> down, ReadOnlySpan<float> across)
    {
        var extended = Borders.Extend(picture, down.Length / 2, across.Length / 2);
        var (result, line) = (new Raster(picture.Rows, picture.Columns), new float[extended.Columns]);
        for (var row = 0; row < picture.Rows; row++)
        {
            Array.Clear(line);
            for (var tap = 0; tap < down.Length; tap++)
            {
                TensorPrimitives.MultiplyAdd(extended.Row(row + tap), down[tap], line, line);
            }

            for (var tap = 0; tap < across.Length; tap++)
            {
                TensorPrimitives.MultiplyAdd(line.AsSpan(tap, picture.Columns), across[tap], result.Row(row), result.Row(row));
            }
        }

        return result;
    }

    /// <summary>A Gaussian blur, cut off at four sigmas.</summary>
    public static Raster Gaussian(Raster picture, double sigmaDown, double sigmaAcross) =>
        Correlate(picture, Smoothing.Gaussian(sigmaDown, reach: 4), Smoothing.Gaussian(sigmaAcross, reach: 4));

    public static Raster Mean(Raster picture, int radius)
    {
        var kernel = new float[2 * radius + 1];
        Array.Fill(kernel, 1f / kernel.Length);
        return Correlate(picture, kernel, kernel);
    }

    /// <summary>Savitzky and Golay (1964): the middle of the least-squares parabola through 2 · radius + 1 rows.</summary>
    public static Raster SavitzkyGolay(Raster picture, int radius)
    {
        var scale = (2f * radius + 3) * (2 * radius + 1) * (2 * radius - 1) / 3;
        float[] kernel = [.. Enumerable.Range(-radius, 2 * radius + 1).Select(at => (3 * radius * (radius + 1) - 1 - 5 * at * at) / scale)];
        return Correlate(picture, kernel, [1]);
    }
}
