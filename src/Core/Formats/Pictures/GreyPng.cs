using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace IcePipeline.Formats.Pictures;

/// <summary>Writes 8-bit grey PNG files with text chunks, which Skia's encoder cannot add.</summary>
internal static class GreyPng
{
    /// <param name="levels">Row by row from the top.</param>
    public static byte[] Write(int width, int height, byte[] levels, bool zeroIsTransparent = false, params IEnumerable<(string Keyword, string Text)> notes)
    {
        byte[] header = [.. new byte[8], 8, 0, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(header, width);
        BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(4), height);
        using var body = new MemoryStream();
        using (var zlib = new ZLibStream(body, new ZLibCompressionOptions { CompressionStrategy = ZLibCompressionStrategy.RunLengthEncoding }, leaveOpen: true))
        {
            for (var row = 0; row < height; row++)
            {
                // Speckle gains nothing from a row filter.
                zlib.WriteByte(0);
                zlib.Write(levels, row * width, width);
            }
        }

        return PngChunks.Join(
        [
            new("IHDR", header),
            .. zeroIsTransparent ? [new("tRNS", new byte[2])] : Array.Empty<PngChunk>(),
            .. notes.Select(note => new PngChunk("tEXt", Encoding.Latin1.GetBytes($"{note.Keyword}\0{note.Text}"))),
            new("IDAT", body.ToArray()),
        ]);
    }
}
