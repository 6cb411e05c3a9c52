using IcePipeline.Common;
using SkiaSharp;

namespace IcePipeline.Formats.Pictures;

internal static class JpegDecoder
{
    // A block of 8 by 8 takes at least one bit.
    private const int PixelsPerByte = 512;

    public static bool Recognises(byte[] bytes) => bytes is [0xff, 0xd8, 0xff, ..];

    public static Picture Decode(byte[] bytes)
    {
        CheckWhole(bytes);
        var (width, height, pixels, origin) = SkiaDecoder.Decode<float>(bytes, PixelsPerByte);
        return origin == SKEncodedOrigin.TopLeft
            ? Picture.FromArgbBits("jpeg", new Raster(height, width, pixels))
            : throw new UnusableInputException("the picture is stored turned or mirrored (its Exif orientation); save it upright.");
    }

    // A progressive picture that is cut short decodes, blurred, with no error; only its missing end marker tells.
    private static void CheckWhole(ReadOnlySpan<byte> bytes)
    {
        const byte startOfScan = 0xda;
        var at = 2;
        while (at + 4 <= bytes.Length && bytes[at + 1] != startOfScan)
        {
            at += bytes[at] != 0xff || bytes[at + 1] == 0xff ? 1 : 2 + (bytes[at + 2] << 8) + bytes[at + 3];
        }

        if (at >= bytes.Length || bytes[at..].IndexOf((ReadOnlySpan<byte>)[0xff, 0xd9]) < 0)
        {
            throw InputFile.Truncated("it ends before the picture does");
        }
    }
}
