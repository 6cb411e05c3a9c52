using System.IO.Compression;
using System.Runtime.InteropServices;
using static IcePipeline.Formats.Hdf5.Hdf5Messages;

namespace IcePipeline.Formats.Hdf5;

/// <summary>A compressed dataset that is written a chunk at a time, in any order, and is never in memory whole. Every chunk must be added.</summary>
/// <param name="chunk">The lengths of one chunk. Those at the edges are as large as the others.</param>
internal sealed class Hdf5Chunks<T>(Hdf5Writer writer, long[] dimensions, int[] chunk)
    where T : unmanaged
{
    /// <summary>What one node of the index holds.</summary>
    public const int PerNode = 64;

    private static readonly int Width = Bytes(default(T)).Length;

    private readonly List<Entry> entries = [];

    /// <param name="start">The index of its first value along each dimension.</param>
    public void Add(long[] start, ReadOnlySpan<T> values)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, new ZLibCompressionOptions { CompressionLevel = DeflateLevel }, leaveOpen: true))
        {
            zlib.Write(Shuffled(MemoryMarshal.AsBytes(values)));
        }

        entries.Add(new Entry(start, (int)packed.Length, writer.Append(packed.GetBuffer().AsSpan(0, (int)packed.Length))));
    }

    /// <summary>Writes the index, a version 1 B-tree (HDF5 File Format Specification, III.A.1), and returns the dataset's address.</summary>
    public long Finish(IEnumerable<Hdf5Attribute> attributes)
    {
        entries.Sort((first, second) => first.Start.AsSpan().SequenceCompareTo(second.Start));
        var end = new Entry([entries[^1].Start[0] + chunk[0], .. new long[chunk.Length - 1]], 0, 0);
        var (nodes, level) = (entries, 0);
        do
        {
            var groups = nodes.Chunk(PerNode).ToList();
            nodes = [.. groups.Select((group, index) => group[0] with { Address = writer.Append(Node(level, group, groups.ElementAtOrDefault(index + 1)?[0] ?? end)) })];
            level++;
        }
        while (nodes.Count > 1);

        return writer.AddObject(ChunkedDataset(Datatype<T>(), dimensions, nodes[0].Address, [.. chunk, Width]), attributes);
    }

    private static byte[] Node(int level, Entry[] children, Entry next) =>
    [
        .. "TREE"u8, 1, (byte)level, .. Bytes((ushort)children.Length), .. Bytes(Undefined, Undefined),
        .. children.SelectMany(child => child.Key.Concat(Bytes(child.Address))), .. next.Key,
        .. new byte[(PerNode - children.Length) * (next.Key.Length + sizeof(long))],
    ];

    /// <summary>Puts like bytes of the values together, which compresses far better.</summary>
    private static byte[] Shuffled(ReadOnlySpan<byte> values)
    {
        var (count, shuffled) = (values.Length / Width, new byte[values.Length]);
        for (var part = 0; part < Width; part++)
        {
            for (var index = 0; index < count; index++)
            {
                shuffled[part * count + index] = values[index * Width + part];
            }
        }

        return shuffled;
    }

    private sealed record Entry(long[] Start, int Length, long Address)
    {
        public byte[] Key => [.. Bytes(Length, 0), .. Bytes<long>([.. Start, 0])];
    }
}
