using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace IcePipeline.Common;

/// <summary>Linear filters that take everything beyond the edge as zero.</summary>
internal static class Smoothing
{
    /// <summary>Convolves each row with a centred kernel of odd length.</summary>
    public static Raster Across(Raster grid, ReadOnlySpan<float> kernel)
    {
        var result = new Raster(grid.Rows, grid.Columns);
        for (var row = 0; row < grid.Rows; row++)
        {
            Convolve(grid.Row(row), kernel, result.Row(row));
        }

        return result;
    }

    /// <summary>Adds the convolution of <paramref name="values"/> with a centred kernel to <paramref name="sum"/>.</summary>
    public static void Convolve(ReadOnlySpan<float> values, ReadOnlySpan<float> kernel, Span<float> sum)
    {
        // Four vectors of sums stay in registers through all the taps. Zeros at both ends save testing for the edge.
        var (width, radius) = (Vector<float>.Count, kernel.Length / 2);
        var length = (values.Length + 4 * width - 1) / (4 * width) * (4 * width);
        var rented = ArrayPool<float>.Shared.Rent(2 * length + kernel.Length);
        Span<float> sums = rented.AsSpan(0, length), padded = rented.AsSpan(length, length + kernel.Length);
        rented.AsSpan(0, 2 * length + kernel.Length).Clear();
        values.CopyTo(padded[radius..]);
        sum[..values.Length].CopyTo(sums);
        for (var at = 0; at < length; at += 4 * width)
        {
            var block = MemoryMarshal.Cast<float, Vector<float>>(sums.Slice(at, 4 * width));
            var (a, b, c, d) = (block[0], block[1], block[2], block[3]);
            for (var tap = 0; tap < kernel.Length; tap++)
            {
                var window = padded.Slice(at + tap, 4 * width);
                var weight = new Vector<float>(kernel[tap]);
                a += new Vector<float>(window) * weight;
                b += new Vector<float>(window[width..]) * weight;
                c += new Vector<float>(window[(2 * width)..]) * weight;
                d += new Vector<float>(window[(3 * width)..]) * weight;
            }

            (block[0], block[1], block[2], block[3]) = (a, b, c, d);
        }

        sums[..values.Length].CopyTo(sum);
        ArrayPool<float>.Shared.Return(rented);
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
