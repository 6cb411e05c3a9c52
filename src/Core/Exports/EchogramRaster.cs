using System.Runtime.InteropServices;
using IcePipeline.Transects;
using SkiaSharp;

namespace IcePipeline.Exports;

/// <summary>Resamples a transect's previews to the pixels of its picture. Where there is no data, it is transparent.</summary>
internal static class EchogramRaster
{
    public static SKImage Render(Transect transect, TransectView view)
    {
        var (width, height) = (view.Across.Pixels, view.Down.Pixels);
        var (sums, counts) = (new float[width * height], new float[width * height]);
        var column = new float[height];
        foreach (var piece in transect.Pieces)
        {
            var mapping = piece.Outline.Mapping;
            for (var index = 0; index < mapping.Columns; index++)
            {
                var (from, to) = (Math.Max(mapping.TraceAt(index - 0.5), piece.FirstTrace - 0.5), Math.Min(mapping.TraceAt(index + 0.5), piece.EndTrace - 0.5));
                if (from >= to)
                {
                    continue;
                }

                Sample(piece, view, index, column);
                var left = Math.Clamp((int)Math.Round(view.X(piece, from)), 0, width - 1);
                var right = Math.Clamp((int)Math.Round(view.X(piece, to)), left + 1, width);
                for (var x = left; x < right; x++)
                {
                    for (var y = 0; y < height; y++)
                    {
                        sums[x * height + y] += column[y];
                        counts[x * height + y] += column[y] > 0 ? 1 : 0;
                    }
                }
            }
        }

        return Shade(sums, counts, width, height);
    }

    /// <summary>One column of a preview at the picture's rows: interpolated where it is enlarged, and averaged where it is shrunk.</summary>
    private static void Sample(TransectPiece piece, TransectView view, int index, float[] column)
    {
        var (mapping, preview) = (piece.Outline.Mapping, piece.Outline.Preview);
        var trace = Math.Clamp((int)Math.Round(mapping.TraceAt(index)), 0, mapping.Traces - 1);
        var origin = view.Y(piece, trace, mapping.BinAt(trace, 0));
        var rowsPerPixel = 1 / (view.Y(piece, trace, mapping.BinAt(trace, 1)) - origin);
        var taps = Math.Max(1, (int)Math.Ceiling(rowsPerPixel - 0.25));
        for (var y = 0; y < column.Length; y++)
        {
            var (sum, count) = (0f, 0);
            for (var tap = 0; tap < taps; tap++)
            {
                var row = (y + (tap + 0.5) / taps - origin) * rowsPerPixel;
                if (row >= -0.5 && row <= mapping.Rows - 0.5)
                {
                    var above = (int)row;
                    var (upper, lower) = (preview[above * mapping.Columns + index], preview[Math.Min(above + 1, mapping.Rows - 1) * mapping.Columns + index]);
                    sum += upper > 0 && lower > 0 ? upper + (lower - upper) * (float)Math.Max(0, row - above) : 0;
                    count += upper > 0 && lower > 0 ? 1 : 0;
                }
            }

            column[y] = count > 0 ? sum / count : 0;
        }
    }

    private static SKImage Shade(float[] sums, float[] counts, int width, int height)
    {
        var levels = new byte[sums.Length];
        var histogram = new int[256];
        for (var index = 0; index < sums.Length; index++)
        {
            levels[index] = counts[index] > 0 ? (byte)(sums[index] / counts[index] + 0.5f) : (byte)0;
            histogram[levels[index]]++;
        }

        // Averaging many columns lowers the contrast, so it is stretched again, though not so far that mere noise fills the range.
        var black = Quantile(histogram, 0.02);
        var range = Math.Max(80, Quantile(histogram, 0.997) - black);
        var shades = Enumerable.Range(0, 256).Select(level => level == 0 ? 0 : 0xff000000 + 0x010101 * (uint)(12 + 225 * Math.Clamp(level - black, 0, range) / range)).ToArray();
        var pixels = new uint[levels.Length];
        for (var x = 0; x < width; x++)
        {
            for (var y = 0; y < height; y++)
            {
                pixels[y * width + x] = shades[levels[x * height + y]];
            }
        }

        return SKImage.FromPixelCopy(new SKImageInfo(width, height, SKColorType.Rgba8888, SKAlphaType.Premul), MemoryMarshal.AsBytes(pixels.AsSpan()));
    }

    private static int Quantile(int[] histogram, double share)
    {
        var (level, left) = (1, share * histogram.Skip(1).Sum());
        while (level < 255 && (left -= histogram[level]) > 0)
        {
            level++;
        }

        return level;
    }
}
