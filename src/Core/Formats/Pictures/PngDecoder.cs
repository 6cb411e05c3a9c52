using System.Buffers.Binary;
using System.Text;
using IcePipeline.Common;

namespace IcePipeline.Formats.Pictures;

/// <summary>
/// Skia gives 8-bit colours only. To get palette indices and 16-bit greys from it, the header is rewritten
/// to a layout with the same bytes: a palette becomes a grey ramp, and one 16-bit channel two of 8 bits.
/// </summary>
internal static class PngDecoder
{
    private const int DepthAt = 8, KindAt = 9;
    private const byte Grey = 0, Palette = 3, GreyAlpha = 4, ColourAlpha = 6;

    public static bool Recognises(byte[] bytes) => bytes.AsSpan().StartsWith(PngChunks.Signature[..4]);

    public static Picture Decode(byte[] bytes)
    {
        var chunks = PngChunks.Split(bytes);
        var header = chunks is [{ Type: "IHDR", Data.Length: 13 } first, ..] ? first.Data.ToArray() : throw InputFile.Damaged("it has no PNG header");
        var count = InputLimits.CheckGrid("the picture", BinaryPrimitives.ReadUInt32BigEndian(header.AsSpan(4)), BinaryPrimitives.ReadUInt32BigEndian(header));
        if ((long)count * header[DepthAt] / 8 > (long)bytes.Length * InputLimits.DeflateRatio)
        {
            throw InputFile.Damaged("it is too short for the size it claims");
        }

        var picture = (header[DepthAt], header[KindAt]) switch
        {
            (_, Palette) => DecodePalette(chunks, header),
            (16, Grey or GreyAlpha) => DecodeDeepGrey(chunks, header),
            _ => DecodePlain(bytes),
        };
        var notes = chunks.Where(chunk => chunk.Type == "tEXt").Select(chunk => Encoding.UTF8.GetString(chunk.Data.Span).Split('\0', 2));
        return picture with { Notes = notes.DistinctBy(note => note[0]).ToDictionary(note => note[0], note => note[^1]) };
    }

    private static Picture DecodePlain(byte[] bytes)
    {
        var (width, height, pixels, _) = SkiaDecoder.Decode<float>(bytes);
        return Picture.FromArgbBits("png", new Raster(height, width, pixels));
    }

    private static Picture DecodePalette(List<PngChunk> chunks, byte[] header)
    {
        var alpha = Find(chunks, "tRNS");
        var palette = Find(chunks, "PLTE").Chunk(3).Select((rgb, index) => ((index < alpha.Length ? alpha[index] : 255) << 24) | (rgb[0] << 16) | (rgb[1] << 8) | rgb[2]);
        byte[] ramp = [.. Enumerable.Range(0, 3 << Math.Min((int)header[DepthAt], 8)).Select(at => (byte)(at / 3))];
        var (width, height, pixels, _) = SkiaDecoder.Decode<int>(PngChunks.Join([new("IHDR", header), new("PLTE", ramp), .. Body(chunks)]));
        return Picture.FromPalette("png", width, height, Array.ConvertAll(pixels, pixel => (ushort)(pixel & 255)), [.. palette]);
    }

    private static Picture DecodeDeepGrey(List<PngChunk> chunks, byte[] header)
    {
        var hasAlpha = header[KindAt] == GreyAlpha;
        (header[DepthAt], header[KindAt]) = (8, hasAlpha ? ColourAlpha : GreyAlpha);
        var transparent = Find(chunks, "tRNS") is [var high, var low] ? (high << 8) | low : -1;
        var (width, height, pixels, _) = SkiaDecoder.Decode<int>(PngChunks.Join([new("IHDR", header), .. Body(chunks)]));
        var levels = Array.ConvertAll(pixels, pixel =>
        {
            var level = hasAlpha ? (pixel >> 8) & 0xffff : ((pixel & 255) << 8) | (pixel >>> 24);
            return (hasAlpha ? (pixel & unchecked((int)0xff0000ff)) == 0 : level == transparent) ? float.NaN : level;
        });
        return new Picture("png", new Raster(height, width, levels), ushort.MaxValue);
    }

    private static IEnumerable<PngChunk> Body(List<PngChunk> chunks) => chunks.Where(chunk => chunk.Type == "IDAT");

    private static byte[] Find(List<PngChunk> chunks, string type) => chunks.Find(chunk => chunk.Type == type).Data.ToArray();
}
