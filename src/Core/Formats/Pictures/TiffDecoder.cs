using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using IcePipeline.Common;

namespace IcePipeline.Formats.Pictures;

/// <summary>Reads the first page of a TIFF file. Grey and palette samples are read exactly; colours go through LibTiff's 8-bit conversion.</summary>
internal static class TiffDecoder
{
    // The handler is global, and the default one prints to the console.
    static TiffDecoder() => Tiff.SetErrorHandler(new Silent());

    public static bool Recognises(byte[] bytes) => bytes is [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..];

    public static Picture Decode(byte[] bytes)
    {
        CheckDirectory(bytes);
        using var stream = new MemoryStream(bytes, writable: false);
        using var tiff = Tiff.ClientOpen("picture", "r", stream, new TiffStream()) ?? throw new UnusableInputException("the file is truncated or damaged: its TIFF directory cannot be read.");
        var (width, height) = (Field(tiff, TiffTag.IMAGEWIDTH), Field(tiff, TiffTag.IMAGELENGTH));
        var count = InputLimits.CheckGrid("the picture", height, width);
        CheckWhole(tiff, bytes.Length, count);
        InputLimits.CheckCompression("the picture", count, bytes.Length);
        var kind = (Photometric)Field(tiff, TiffTag.PHOTOMETRIC, (int)Photometric.MINISBLACK);
        if (kind is not (Photometric.MINISBLACK or Photometric.MINISWHITE or Photometric.PALETTE))
        {
            var pixels = new int[count];
            return tiff.ReadRGBAImageOriented(width, height, pixels, Orientation.TOPLEFT, stopOnError: true)
                ? Picture.FromArgb("tiff", width, height, Array.ConvertAll(pixels, abgr => (abgr & unchecked((int)0xff00ff00)) | ((abgr & 255) << 16) | ((abgr >> 16) & 255)))
                : throw Undecodable();
        }

        var (bits, format) = (Field(tiff, TiffTag.BITSPERSAMPLE), (SampleFormat)Field(tiff, TiffTag.SAMPLEFORMAT));
        var levels = ReadSamples(tiff, new Raster(height, width), bits, format);
        Orient(levels, (Orientation)Field(tiff, TiffTag.ORIENTATION));
        if (kind == Photometric.PALETTE)
        {
            return Picture.FromPalette("tiff", width, height, Array.ConvertAll(levels.Values, index => (ushort)index), Palette(tiff));
        }

        var white = bits <= 16 && format is SampleFormat.UINT or SampleFormat.VOID ? (1 << bits) - 1 : float.NaN;
        if (kind == Photometric.MINISWHITE)
        {
            TensorPrimitives.Subtract(float.IsNaN(white) ? 0 : white, levels.Values, levels.Values);
        }

        return new Picture("tiff", levels, white);
    }

    private static int Field(Tiff tiff, TiffTag tag, int absent = 0) => tiff.GetFieldDefaulted(tag)?[0].ToInt() ?? absent;

    private static UnusableInputException Undecodable() => new("its picture does not decode: the file is damaged, or uses a TIFF compression that is not read.");

    // LibTiff allocates for as many values as a tag claims before it looks for them.
    private static void CheckDirectory(byte[] bytes)
    {
        long Number(long at, int size) => at < 0 || at > bytes.Length - size ? throw InputFile.Truncated("it ends before its TIFF directory does")
            : (long)Enumerable.Range(0, size).Aggregate(0.0, (number, index) => number * 256 + bytes[at + (bytes[0] == 'M' ? index : size - 1 - index)]);

        var (word, countSize) = Number(2, 2) == 42 ? (4, 2) : (8, 8);
        var directory = Number(word, word);
        for (long entry = 0, entries = Number(directory, countSize); entry < entries; entry++)
        {
            if (Number(directory + countSize + entry * (4 + 2 * word) + 4, word) > bytes.Length)
            {
                throw new UnusableInputException("the file is truncated or damaged: a TIFF tag claims more values than it has bytes.");
            }
        }
    }

    private static void CheckWhole(Tiff tiff, int fileLength, int pixels)
    {
        var (offsets, lengths) = (tiff.GetField(TiffTag.STRIPOFFSETS)[0].TolongArray(), tiff.GetField(TiffTag.STRIPBYTECOUNTS)[0].TolongArray());
        if (offsets.Zip(lengths).Any(block => block.First + block.Second > fileLength))
        {
            throw InputFile.Truncated("it ends before the picture does");
        }

        // Even as JPEG or LZW, bytes shrink by less than 10,000 to 1. Tiles overhang the picture only a little.
        var ratio = (Compression)Field(tiff, TiffTag.COMPRESSION) switch
        {
            Compression.NONE => 1L,
            Compression.PACKBITS => 64,
            Compression.DEFLATE or Compression.ADOBE_DEFLATE => InputLimits.DeflateRatio,
            _ => 10_000,
        };
        var blockBytes = tiff.IsTiled() ? tiff.TileSize() : tiff.StripSize();
        if (pixels == 0 || (long)pixels * Field(tiff, TiffTag.BITSPERSAMPLE) / 8 > fileLength * ratio || blockBytes <= 0 || blockBytes > 32L * pixels + InputLimits.VariableLength)
        {
            throw InputFile.Damaged("the size it claims does not fit its contents");
        }
    }

    private static Raster ReadSamples(Tiff tiff, Raster levels, int bits, SampleFormat format)
    {
        var tiled = tiff.IsTiled();
        var (blockWidth, blockHeight) = tiled
            ? (Field(tiff, TiffTag.TILEWIDTH), Field(tiff, TiffTag.TILELENGTH))
            : (levels.Columns, (int)Math.Min((uint)Field(tiff, TiffTag.ROWSPERSTRIP), levels.Rows));
        var (block, rowBytes) = tiled ? (new byte[tiff.TileSize()], tiff.TileRowSize()) : (new byte[tiff.StripSize()], tiff.ScanlineSize());
        var channels = (PlanarConfig)Field(tiff, TiffTag.PLANARCONFIG) == PlanarConfig.SEPARATE ? 1 : Field(tiff, TiffTag.SAMPLESPERPIXEL);
        var sample = Sampler(bits, format);
        for (var top = 0; top < levels.Rows; top += blockHeight)
        {
            for (var left = 0; left < levels.Columns; left += blockWidth)
            {
                if ((tiled ? tiff.ReadTile(block, 0, left, top, 0, 0) : tiff.ReadEncodedStrip(top / blockHeight, block, 0, -1)) < 0)
                {
                    throw Undecodable();
                }

                for (var row = 0; row < Math.Min(blockHeight, levels.Rows - top); row++)
                {
                    var stored = block.AsSpan(row * rowBytes, rowBytes);
                    var target = levels.Row(top + row).Slice(left, Math.Min(blockWidth, levels.Columns - left));
                    if (channels == 1 && ConvertWhole(stored, bits, format, target))
                    {
                        continue;
                    }

                    for (var column = 0; column < target.Length; column++)
                    {
                        target[column] = channels == 2 && sample(stored, 2 * column + 1) == 0 ? float.NaN : sample(stored, channels * column);
                    }
                }
            }
        }

        return levels;
    }

    /// <summary>The usual kinds of sample, a row at once.</summary>
    private static bool ConvertWhole(ReadOnlySpan<byte> stored, int bits, SampleFormat format, Span<float> target)
    {
        switch (bits, format)
        {
            case (8, SampleFormat.UINT or SampleFormat.VOID):
                TensorPrimitives.ConvertTruncating(stored[..target.Length], target);
                return true;
            case (16, SampleFormat.UINT or SampleFormat.VOID):
                TensorPrimitives.ConvertTruncating(MemoryMarshal.Cast<byte, ushort>(stored)[..target.Length], target);
                return true;
            case (32, SampleFormat.IEEEFP):
                MemoryMarshal.Cast<byte, float>(stored)[..target.Length].CopyTo(target);
                return true;
            default:
                return false;
        }
    }

    private static Func<Span<byte>, int, float> Sampler(int bits, SampleFormat format) => (bits, format) switch
    {
        (32, SampleFormat.IEEEFP) => (row, at) => MemoryMarshal.Cast<byte, float>(row)[at],
        (64, SampleFormat.IEEEFP) => (row, at) => (float)MemoryMarshal.Cast<byte, double>(row)[at],
        (8, SampleFormat.INT) => (row, at) => (sbyte)row[at],
        (16, SampleFormat.INT) => (row, at) => MemoryMarshal.Cast<byte, short>(row)[at],
        (32, SampleFormat.INT) => (row, at) => MemoryMarshal.Cast<byte, int>(row)[at],
        (1 or 2 or 4 or 8, SampleFormat.UINT or SampleFormat.VOID) => (row, at) => (row[at * bits / 8] >> (8 - bits - at * bits % 8)) & ((1 << bits) - 1),
        (16, SampleFormat.UINT or SampleFormat.VOID) => (row, at) => MemoryMarshal.Cast<byte, ushort>(row)[at],
        (32, SampleFormat.UINT or SampleFormat.VOID) => (row, at) => MemoryMarshal.Cast<byte, uint>(row)[at],
        _ => throw new UnusableInputException($"its TIFF samples ({bits} bits, {format}) are not read."),
    };

    private static void Orient(Raster levels, Orientation orientation)
    {
        if (orientation > Orientation.BOTLEFT)
        {
            throw new UnusableInputException("the picture is stored turned (its TIFF orientation); save it upright.");
        }

        if (orientation is Orientation.BOTRIGHT or Orientation.BOTLEFT)
        {
            Array.Reverse(levels.Values);
        }

        for (var row = 0; orientation is Orientation.TOPRIGHT or Orientation.BOTLEFT && row < levels.Rows; row++)
        {
            levels.Row(row).Reverse();
        }
    }

    private static int[] Palette(Tiff tiff)
    {
        var channels = Array.ConvertAll(tiff.GetField(TiffTag.COLORMAP), channel => channel.ToUShortArray());

        // Some writers store 8-bit colours in the 16-bit table.
        var shift = channels.Any(channel => channel.Any(level => level > 255)) ? 8 : 0;
        return [.. channels[0].Select((red, index) => (255 << 24) | (red >> shift << 16) | (channels[1][index] >> shift << 8) | (channels[2][index] >> shift))];
    }

    private sealed class Silent : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args)
        {
        }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
        {
        }
    }
}
