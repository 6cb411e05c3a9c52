using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace IcePipeline.Formats.Pictures;

internal readonly record struct PngChunk(string Type, ReadOnlyMemory<byte> Data);

/// <summary>Takes a PNG file apart into its chunks, and puts one together.</summary>
internal static class PngChunks
{
    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', 13, 10, 26, 10];

    /// <summary>The chunks before the end marker.</summary>
    public static List<PngChunk> Split(byte[] bytes)
    {
        var chunks = new List<PngChunk>();
        for (var at = Signature.Length; ;)
        {
            if (at + 12 > bytes.Length || BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan(at)) > bytes.Length - at - 12)
            {
                throw InputFile.Truncated("it ends before the picture does");
            }

            var length = BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(at));
            var chunk = new PngChunk(Encoding.ASCII.GetString(bytes, at + 4, 4), bytes.AsMemory(at + 8, length));
            if (chunk.Type == "IEND")
            {
                return chunks;
            }

            if (char.IsUpper(chunk.Type[0]) && Crc32.HashToUInt32(bytes.AsSpan(at + 4, length + 4)) != BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan(at + 8 + length)))
            {
                throw InputFile.Damaged($"the checksum of the chunk at byte {at:N0} is wrong");
            }

            chunks.Add(chunk);
            at += length + 12;
        }
    }

    /// <summary>Adds the signature and the end marker.</summary>
    public static byte[] Join(IEnumerable<PngChunk> chunks)
    {
        PngChunk[] all = [.. chunks, new("IEND", default)];
        var bytes = new byte[Signature.Length + all.Sum(chunk => chunk.Data.Length + 12)];
        Signature.CopyTo(bytes);
        var rest = bytes.AsSpan(Signature.Length);
        foreach (var (type, data) in all)
        {
            BinaryPrimitives.WriteInt32BigEndian(rest, data.Length);
            Encoding.ASCII.GetBytes(type, rest[4..]);
            data.Span.CopyTo(rest[8..]);
            BinaryPrimitives.WriteUInt32BigEndian(rest[(8 + data.Length)..], Crc32.HashToUInt32(rest.Slice(4, 4 + data.Length)));
            rest = rest[(12 + data.Length)..];
        }

        return bytes;
    }
}
