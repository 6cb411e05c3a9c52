using System.Runtime.InteropServices;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Stitch;
using SkiaSharp;

namespace IcePipeline.Outputs.Pictures;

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
            var rows = new float[piece.Outline.Mapping.Rows];
            foreach (var strip in Strips(piece, view))
            {
                Average(piece.Outline, strip, rows);
                Resample(rows, strip, column);
                for (var x = strip.Left; x < strip.Right; x++)
                {
                    for (var y = 0; y < height; y++)
                    {
                        sums[x * height + y] += column[y] * strip.Columns;
                        counts[x * height + y] += column[y] > 0 ? strip.Columns : 0;
                    }
                }
            }
        }

        return Shade(sums, counts, width, height);
    }

    /// <summary>The grey for each level, and 0 for no data. Averaging many columns lowers the contrast, so it is stretched again, though not so far that mere noise fills the range.</summary>
    public static byte[] Stretch(int[] histogram)
    {
        var black = Quantile(histogram, 0.02);
        var range = Math.Max(80, Quantile(histogram, 0.997) - black);
        return [.. Enumerable.Range(0, 256).Select(level => (byte)(level == 0 ? 0 : 12 + 205 * Math.Clamp(level - black, 0, range) / range))];
    }

    private static List<Strip> Strips(TransectPiece piece, TransectView view)
    {
        var (mapping, width) = (piece.Outline.Mapping, view.Across.Pixels);
        var strips = new List<Strip>();
        for (var column = 0; column < mapping.Columns; column++)
        {
            var (from, to) = (Math.Max(mapping.TraceAt(column - 0.5), piece.FirstTrace - 0.5), Math.Min(mapping.TraceAt(column + 0.5), piece.EndTrace - 0.5));
            if (from >= to)
            {
                continue;
            }

            var left = Math.Clamp((int)Math.Round(view.X(piece, from)), 0, width - 1);
            var right = Math.Clamp((int)Math.Round(view.X(piece, to)), left + 1, width);
            var trace = Math.Clamp((int)Math.Round(mapping.TraceAt(column)), 0, mapping.Traces - 1);
            var top = view.Y(piece, trace, mapping.BinAt(trace, 0));
            if (strips is [.., var last] && (last.Left, last.Right) == (left, right) && Math.Abs(last.Top - top) < 0.25)
            {
                strips[^1] = last with { Columns = last.Columns + 1 };
            }
            else
            {
                strips.Add(new Strip(column, 1, left, right, top, view.Y(piece, trace, mapping.BinAt(trace, 1)) - top));
            }
        }

        return strips;
    }

    private static void Average(FrameOutline outline, Strip strip, float[] rows)
    {
        for (var row = 0; row < rows.Length; row++)
        {
            var (sum, count) = (0, 0);
            foreach (var level in outline.Preview.AsSpan(row * outline.Mapping.Columns + strip.FirstColumn, strip.Columns))
            {
                sum += level;
                count += level > 0 ? 1 : 0;
            }

            rows[row] = (float)sum / Math.Max(1, count);
        }
    }

    /// <summary>Interpolates where the rows are enlarged, and averages where they are shrunk.</summary>
    private static void Resample(float[] rows, Strip strip, float[] column)
    {
        var taps = Math.Max(1, (int)Math.Ceiling(1 / strip.RowPixels - 0.25));
        var step = 1 / strip.RowPixels / taps;
        var row = step / 2 - strip.Top / strip.RowPixels;
        for (var y = 0; y < column.Length; y++)
        {
            var (sum, count) = (0f, 0);
            for (var tap = 0; tap < taps; tap++, row += step)
            {
                if (row >= -0.5 && row <= rows.Length - 0.5 && rows[(int)row] is > 0 and var upper && rows[Math.Min((int)row + 1, rows.Length - 1)] is > 0 and var lower)
                {
                    sum += upper + (lower - upper) * (float)Math.Max(0, row - (int)row);
                    count++;
                }
            }

            column[y] = sum / Math.Max(1, count);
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

        var shades = Array.ConvertAll(Stretch(histogram), grey => grey == 0 ? 0 : 0xff000000 + 0x010101u * grey);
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

    /// <summary>Neighbouring columns of a preview that fall on the same pixels, from <paramref name="Left"/> up to <paramref name="Right"/>.</summary>
    /// <param name="Top">The pixel of their row 0.</param>
    private readonly record struct Strip(int FirstColumn, int Columns, int Left, int Right, double Top, double RowPixels);
}
