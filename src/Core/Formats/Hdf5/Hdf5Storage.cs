using System.Buffers.Binary;
using System.Reflection;
using IcePipeline.Common;
using PureHDF;
using PureHDF.VOL.Native;

namespace IcePipeline.Formats.Hdf5;

/// <summary>Weighs what a dataset claims against what its file holds. What was never written takes no room, so a small file can claim any size.</summary>
internal static class Hdf5Storage
{
    public static void Check(NativeDataset dataset, byte[] file)
    {
        // What is past the limits is told as such later.
        var length = Hdf5Numbers.Product(dataset.Space.Dimensions);
        if (length is 0 or > InputLimits.Samples)
        {
            return;
        }

        var stored = dataset.Layout.Class == H5DataLayoutClass.Chunked ? StoredInChunks(dataset, length, file) : file.Length / Math.Max(1, dataset.Type.Size);
        if (length - stored > InputLimits.UnwrittenValues)
        {
            throw new UnusableInputException($"{dataset.Name} claims {length:N0} values, and the file holds at most {stored:N0}: it is damaged, or was not written to its end.");
        }
    }

    private static long StoredInChunks(NativeDataset dataset, long length, byte[] file)
    {
        var chunk = dataset.Layout.Chunks;
        var covered = Hdf5Numbers.Product(dataset.Space.Dimensions.Zip(chunk, (side, step) => (side + step - 1) / step * step));
        InputLimits.Check($"the length of the chunks of {dataset.Name}", covered, (int)Math.Min(int.MaxValue, 4 * length + InputLimits.UnwrittenValues));

        // Layout 4, which MATLAB and netCDF do not write, has other indexes than a version 1 B-tree.
        var (layout, superblock) = (Member(dataset, "InternalDataLayout"), Member(Member(dataset, "Context"), "Superblock"));
        if ((byte)Member(layout, "Version") > 3 || (byte)Member(superblock, "OffsetsSize") != 8)
        {
            return (long)file.Length * InputLimits.DeflateRatio / Math.Max(1, dataset.Type.Size);
        }

        var root = (ulong)Member((byte)Member(layout, "Version") == 3 ? Member(layout, "Properties") : layout, "Address");
        var (chunks, bytes) = root == ulong.MaxValue ? default : Survey(file.AsSpan(checked((int)(ulong)Member(superblock, "BaseAddress"))), root, chunk.Length);
        return Math.Min(chunks * Hdf5Numbers.Product(chunk), bytes * InputLimits.DeflateRatio);
    }

    /// <summary>Counts the chunks of a version 1 B-tree, and their bytes (HDF5 File Format Specification, III.A.1).</summary>
    private static (long Chunks, long Bytes) Survey(ReadOnlySpan<byte> file, ulong root, int rank)
    {
        const int headerBytes = 24;
        var entryBytes = 8 + 8 * (rank + 1) + 8;
        var (nodes, entries, chunks, bytes) = (new Stack<ulong>([root]), 0L, 0L, 0L);
        while (nodes.TryPop(out var address))
        {
            var node = address < (ulong)(file.Length - headerBytes) ? file[(int)address..] : [];
            var count = node.StartsWith("TREE"u8) ? BinaryPrimitives.ReadUInt16LittleEndian(node[6..]) : int.MaxValue;
            if ((entries += count) * entryBytes > file.Length || headerBytes + count * entryBytes > node.Length)
            {
                throw InputFile.Damaged("its index of chunks is broken");
            }

            for (var index = 0; index < count; index++)
            {
                var entry = node.Slice(headerBytes + index * entryBytes, entryBytes);
                if (node[5] > 0)
                {
                    nodes.Push(BinaryPrimitives.ReadUInt64LittleEndian(entry[^8..]));
                }
                else
                {
                    (chunks, bytes) = (chunks + 1, bytes + BinaryPrimitives.ReadUInt32LittleEndian(entry));
                }
            }
        }

        return bytes <= file.Length ? (chunks, bytes) : throw InputFile.Damaged("its chunks claim more bytes than it has");
    }

    // PureHDF does not make public where a dataset's chunks are listed.
    private static object Member(object owner, string name) => owner.GetType().GetProperty(name, BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)!.GetValue(owner)!;
}
