using System.Runtime.InteropServices;
using IcePipeline.Common;
using SkiaSharp;

namespace IcePipeline.Formats.Pictures;

/// <summary>Decodes with Skia, taking the stored values as they are and refusing part of a picture.</summary>
internal static class SkiaDecoder
{
    /// <summary>The pixels are 0xAARRGGBB, not premultiplied, whichever type of four bytes holds them.</summary>
    /// <param name="pixelsPerByte">The most that the format can compress.</param>
    public static (int Width, int Height, T[] Pixels, SKEncodedOrigin Origin) Decode<T>(byte[] bytes, double pixelsPerByte = double.PositiveInfinity)
        where T : unmanaged
    {
        using var file = new PinnedGCHandle<byte[]>(bytes);
        using var data = SKData.Create(Marshal.UnsafeAddrOfPinnedArrayElement(bytes, 0), bytes.Length);
        using var stream = new SKMemoryStream(data);
        using var codec = SKCodec.Create(stream, out var opened) ?? throw Failure(opened);
        var (width, height) = (codec.Info.Width, codec.Info.Height);
        var count = InputLimits.CheckGrid("the picture", height, width);
        if (count > pixelsPerByte * bytes.Length)
        {
            throw InputFile.Damaged("it is too short for the size it claims");
        }

        InputLimits.CheckCompression("the picture", count, bytes.Length);
        var pixels = GC.AllocateUninitializedArray<T>(count);
        using var target = new PinnedGCHandle<T[]>(pixels);

        // With no colour space to convert to, gamma and profiles are left alone.
        var result = codec.GetPixels(new SKImageInfo(width, height, SKColorType.Bgra8888, SKAlphaType.Unpremul), Marshal.UnsafeAddrOfPinnedArrayElement(pixels, 0));
        return result == SKCodecResult.Success ? (width, height, pixels, codec.EncodedOrigin) : throw Failure(result);
    }

    private static UnusableInputException Failure(SKCodecResult result) =>
        result == SKCodecResult.IncompleteInput ? InputFile.Truncated("it ends before the picture does") : InputFile.Damaged("its picture does not decode");
}
