using System.IO.Compression;
using System.Runtime.InteropServices;
using IcePipeline.Common;
using PureHDF.Filters;

namespace IcePipeline.Formats.Hdf5;

/// <summary>HDF5's deflate filter. PureHDF's own inflates a chunk for as long as it goes on, however small it was said to be.</summary>
internal sealed class BoundedInflation : IH5Filter
{
    // A filter that ran before this one may have added a checksum or a header.
    private const int SpareBytes = 64;

    private readonly DeflateFilter stock = new();

    public ushort FilterId => stock.FilterId;

    public string Name => stock.Name;

    public Memory<byte> Filter(FilterInfo info)
    {
        if (!info.Flags.HasFlag(H5FilterFlags.Decompress))
        {
            return stock.Filter(info);
        }

        var packed = MemoryMarshal.TryGetArray<byte>(info.Buffer, out var segment) ? segment : info.Buffer.ToArray();
        using var stream = new ZLibStream(new MemoryStream(packed.Array!, packed.Offset, packed.Count), CompressionMode.Decompress);
        var chunk = GC.AllocateUninitializedArray<byte>((int)Math.Min(info.ChunkSize, (long)packed.Count * InputLimits.DeflateRatio) + SpareBytes);
        try
        {
            return stream.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false) is var length && length < chunk.Length
                ? chunk.AsMemory(0, length)
                : throw InputFile.Damaged($"a chunk decompresses to more than its {info.ChunkSize:N0} bytes");
        }
        catch (InvalidDataException)
        {
            throw InputFile.Damaged("a chunk of its data does not decompress");
        }
    }

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) => stock.GetParameters(chunkDimensions, typeSize, options);
}
