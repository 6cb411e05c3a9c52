using System.Runtime.InteropServices;
using static IcePipeline.Formats.Hdf5.Hdf5Messages;

namespace IcePipeline.Formats.Hdf5;

/// <summary>
/// Writes groups and datasets to a stream that can seek; each method returns the address by which a group or a dimension list refers to the object.
/// PureHDF's writer has one width for all fixed strings, and so cannot write the attributes that mark NetCDF dimensions or MATLAB classes.
/// </summary>
internal sealed class Hdf5Writer
{
    private const int SuperblockLength = 96;
    private const int HeapLength = 4096;

    private readonly Stream output;
    private readonly int baseAddress;

    public Hdf5Writer(Stream stream, byte[] userBlock)
    {
        (output, baseAddress) = (stream, userBlock.Length);
        output.Write([.. userBlock, .. new byte[SuperblockLength]]);
    }

    public long AddDataset<T>(ReadOnlySpan<T> values, long[] dimensions, IEnumerable<Hdf5Attribute> attributes)
        where T : unmanaged
    {
        var bytes = MemoryMarshal.AsBytes(values);
        return AddObject(Dataset(Datatype<T>(), dimensions, Append(bytes), bytes.Length), attributes);
    }

    /// <summary>A compressed matrix, which is asked for a row at a time and is never in memory whole.</summary>
    public long AddMatrix<T>(int rows, int columns, Action<int, Span<T>> fillRow, IEnumerable<Hdf5Attribute> attributes)
        where T : unmanaged
    {
        var chunkRows = (rows - 1) / Hdf5Chunks<T>.PerNode + 1;
        var (chunks, values) = (new Hdf5Chunks<T>(this, [rows, columns], [chunkRows, columns]), new T[chunkRows * columns]);
        for (var first = 0; first < rows; first += chunkRows)
        {
            for (var row = first; row < Math.Min(rows, first + chunkRows); row++)
            {
                fillRow(row, values.AsSpan((row - first) * columns, columns));
            }

            chunks.Add([first, 0], values);
        }

        return chunks.Finish(attributes);
    }

    public long AddGroup(IEnumerable<(string Name, long Address)> members, IEnumerable<Hdf5Attribute> attributes) => AddObject(Group(members), attributes);

    /// <summary>The attribute that gives datasets these dimension scales, whose references live in a global heap.</summary>
    public Hdf5Attribute AddDimensionList(params long[] scales)
    {
        byte[] used = [.. "GCOL"u8, 1, 0, 0, 0, .. Bytes<long>(HeapLength), .. scales.SelectMany((scale, index) => Bytes(index + 1, sizeof(long), scale))];
        var heap = Append([.. used, .. Bytes<long>(0, HeapLength - used.Length), .. new byte[HeapLength - used.Length - 16]]);
        return new("DIMENSION_LIST", ReferenceListType, [scales.Length], [.. scales.SelectMany((_, index) => (byte[])[.. Bytes(1), .. Bytes(heap), .. Bytes(index + 1)])]);
    }

    public void Finish(long rootGroup)
    {
        output.Position = baseAddress;
        output.Write([.. Hdf5File.Signature, 0, 0, 0, 0, 0, 8, 8, 0, 4, 0, 16, 0, .. Bytes(0), .. Bytes(baseAddress, Undefined, output.Length, Undefined, 0, rootGroup)]);
        output.Position = output.Length;
    }

    public long AddObject(byte[][] messages, IEnumerable<Hdf5Attribute> attributes)
    {
        byte[][] all = [.. messages, .. attributes.Select(Attribute)];
        return Append([1, 0, .. Bytes((ushort)all.Length), .. Bytes(1, all.Sum(message => message.Length), 0), .. all.SelectMany(message => message)]);
    }

    public long Append(ReadOnlySpan<byte> bytes)
    {
        var address = output.Position - baseAddress;
        output.Write(bytes);
        output.Write(new byte[-bytes.Length & 7]);
        return address;
    }
}
