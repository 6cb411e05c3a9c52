using System.Numerics.Tensors;

namespace IcePipeline.Imaging;

/// <summary>Linear filters that take everything beyond the edge as zero.</summary>
internal static class Smoothing
{
    /// <summary>Sums over a window of 2 · radius + 1 rows.</summary>
    public static Grid SumDown(Grid grid, int radius)
    {
        var result = new Grid(grid.Rows, grid.Columns);
        var sum = new float[grid.Columns];
        for (var row = -radius; row < grid.Rows; row++)
        {
            if (row + radius < grid.Rows)
            {
                TensorPrimitives.Add(sum, grid.Row(row + radius), sum);
            }

            if (row > radius)
            {
                TensorPrimitives.Subtract(sum, grid.Row(row - radius - 1), sum);
            }

            if (row >= 0)
            {
                sum.CopyTo(result.Row(row));
            }
        }

        return result;
    }

    /// <summary>Convolves each row with a centred kernel of odd length.</summary>
    public static Grid Across(Grid grid, ReadOnlySpan<float> kernel)
    {
        var result = new Grid(grid.Rows, grid.Columns);
        for (var row = 0; row < grid.Rows; row++)
        {
            Convolve(grid.Row(row), kernel, result.Row(row));
        }

        return result;
    }

    /// <summary>Adds the convolution of <paramref name="values"/> with a centred kernel to <paramref name="sum"/>.</summary>
    public static void Convolve(ReadOnlySpan<float> values, ReadOnlySpan<float> kernel, Span<float> sum)
    {
        for (var tap = 0; tap < kernel.Length; tap++)
        {
            var offset = tap - kernel.Length / 2;
            var length = values.Length - Math.Abs(offset);
            if (length > 0)
            {
                var target = sum.Slice(Math.Max(0, -offset), length);
                TensorPrimitives.MultiplyAdd(values.Slice(Math.Max(0, offset), length), kernel[tap], target, target);
            }
        }
    }

    /// <summary>A Gaussian kernel that sums to one.</summary>
    /// <param name="reach">Where it is cut off, in sigmas.</param>
    public static float[] Gaussian(double sigma, double reach = 2.5)
    {
        var radius = (int)(reach * sigma + 0.5);
        var kernel = Enumerable.Range(-radius, 2 * radius + 1).Select(at => at == 0 ? 1 : (float)Math.Exp(-0.5 * at * at / (sigma * sigma))).ToArray();
        TensorPrimitives.Divide(kernel, TensorPrimitives.Sum(kernel), kernel);
        return kernel;
    }
}
