using System.Numerics;
using System.Runtime.InteropServices;
using IcePipeline.Common;

namespace IcePipeline.Formats.Pictures;

/// <summary>A decoded picture. Its arrays run row by row from the top.</summary>
/// <param name="Format">png, tiff or jpeg.</param>
/// <param name="Levels">Grey levels as stored, or the luminance of colours; NaN where it is transparent.</param>
/// <param name="White">The level of white, or NaN for samples with no fixed range (floating point, signed, 32 bits).</param>
internal sealed record Picture(string Format, Raster Levels, float White)
{
    private static readonly (Func<byte[], bool> Recognises, Func<byte[], Picture> Decode)[] Decoders =
    [
        (PngDecoder.Recognises, PngDecoder.Decode),
        (TiffDecoder.Recognises, TiffDecoder.Decode),
        (JpegDecoder.Recognises, JpegDecoder.Decode),
    ];

    /// <summary>0xRRGGBB, or null when every pixel is grey.</summary>
    public int[]? Colours { get; init; }

    public ushort[]? PaletteIndices { get; init; }

    /// <summary>The text that the file carries, by keyword.</summary>
    public IReadOnlyDictionary<string, string> Notes { get; init; } = new Dictionary<string, string>();

    public bool IsLossy => Format == "jpeg";

    public int Width => Levels.Columns;

    public int Height => Levels.Rows;

    public static bool Recognises(byte[] bytes) => Decoders.Any(decoder => decoder.Recognises(bytes));

    /// <summary>Call it within <see cref="InputFile.Parse"/>, on bytes that <see cref="Recognises"/> accepts.</summary>
    public static Picture Decode(byte[] bytes) => Decoders.First(decoder => decoder.Recognises(bytes)).Decode(bytes);

    /// <summary>By ITU-R BT.601, in integers so that a grey keeps its exact level.</summary>
    public static float Luminance(int colour) => (299 * ((colour >> 16) & 255) + 587 * ((colour >> 8) & 255) + 114 * (colour & 255)) / 1000f;

    /// <param name="pixels">0xAARRGGBB; the picture takes the array over.</param>
    public static Picture FromArgb(string format, int width, int height, int[] pixels)
    {
        var (levels, coloured) = (new float[pixels.Length], false);
        for (var index = 0; index < pixels.Length; index++)
        {
            var (transparent, colour) = (pixels[index] >>> 24 == 0, pixels[index] & 0xffffff);
            levels[index] = transparent ? float.NaN : Luminance(colour);
            pixels[index] = transparent ? 0xffffff : colour;
            coloured |= !transparent && colour != (colour & 255) * 0x010101;
        }

        return new Picture(format, new Raster(height, width, levels), 255) { Colours = coloured ? pixels : null };
    }

    /// <summary>A grey picture, as most are, gets its levels in the very array that held its pixels.</summary>
    /// <param name="pixels">The bits of each value are 0xAARRGGBB.</param>
    public static Picture FromArgbBits(string format, Raster pixels)
    {
        var argb = MemoryMarshal.Cast<float, int>(pixels.Values.AsSpan());
        var vectors = MemoryMarshal.Cast<int, Vector<int>>(argb);
        var rest = argb[(vectors.Length * Vector<int>.Count)..];
        var (differences, last) = (Vector<int>.Zero, new int[Vector<int>.Count]);
        rest.CopyTo(last);
        foreach (var vector in vectors)
        {
            differences |= vector ^ (vector >>> 8);
        }

        differences |= new Vector<int>(last) ^ (new Vector<int>(last) >>> 8);
        if ((differences & new Vector<int>(0xffff)) != Vector<int>.Zero)
        {
            return FromArgb(format, pixels.Columns, pixels.Rows, argb.ToArray());
        }

        foreach (ref var vector in vectors)
        {
            vector = GreyLevels(vector);
        }

        GreyLevels(new Vector<int>(last)).CopyTo(last);
        last.AsSpan(0, rest.Length).CopyTo(rest);
        return new Picture(format, pixels, 255);

        static Vector<int> GreyLevels(Vector<int> argb) => Vector.AsVectorInt32(
            Vector.ConditionalSelect(Vector.Equals(argb >>> 24, Vector<int>.Zero), new Vector<float>(float.NaN), Vector.ConvertToSingle(argb & new Vector<int>(255))));
    }

    /// <param name="palette">0xAARRGGBB.</param>
    public static Picture FromPalette(string format, int width, int height, ushort[] indices, int[] palette)
    {
        var pixels = Array.ConvertAll(indices, index => index < palette.Length ? palette[index] : throw InputFile.Damaged("a pixel is not in its palette"));
        return FromArgb(format, width, height, pixels) with { PaletteIndices = indices };
    }
}
