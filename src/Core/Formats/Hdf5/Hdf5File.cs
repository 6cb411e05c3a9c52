using System.Buffers.Binary;
using System.Reflection;
using IcePipeline.Common;
using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace IcePipeline.Formats.Hdf5;

/// <summary>An HDF5 file in memory, opened with the checks that PureHDF leaves out.</summary>
internal sealed class Hdf5File : IDisposable
{
    private const BindingFlags Hidden = BindingFlags.Instance | BindingFlags.NonPublic;

    // PureHDF follows references to other files on the machine, and tells of it only through these.
    private static readonly PropertyInfo ExternalStorage = typeof(NativeDataset).GetProperty("InternalExternalFileList", Hidden)!;
    private static readonly PropertyInfo Context = typeof(NativeObject).GetProperty("Context", Hidden)!;

    private readonly byte[] bytes;

    // PureHDF's filters are global.
    static Hdf5File() => H5Filter.Register(new BoundedInflation());

    /// <param name="offset">The length of the user block before the superblock.</param>
    public Hdf5File(byte[] bytes, int offset)
    {
        CheckWhole(bytes, offset);
        this.bytes = bytes;
        Root = ReadStructure(() => H5File.Open(new GuardedStream(bytes)));
    }

    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10];

    public NativeFile Root { get; }

    public NativeDataset? Dataset(string name)
    {
        var dataset = ReadStructure(() => Root.LinkExists(name) ? Root.Get(name) as NativeDataset : null);
        if (dataset is not null)
        {
            CheckStoredWithin(dataset);
        }

        return dataset;
    }

    public void CheckStoredWithin(NativeDataset dataset)
    {
        if (dataset.Layout.Class == H5DataLayoutClass.VirtualStorage || ExternalStorage.GetValue(dataset) is not null || !ReferenceEquals(Context.GetValue(dataset), Context.GetValue(Root)))
        {
            throw new UnusableInputException("it keeps its data in other files, which are not read.");
        }

        Hdf5Storage.Check(dataset, bytes);
    }

    public void Dispose() => Root.Dispose();

    /// <summary>
    /// PureHDF reserves an array of whatever length a structure states, and <see cref="GuardedStream"/> refuses to fill it.
    /// A true structure is a few kilobytes, so one that does not even fit the heap is damaged too.
    /// </summary>
    public static T ReadStructure<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (OutOfMemoryException)
        {
            throw GuardedStream.ClaimsTooMuch();
        }
    }

    private static void CheckWhole(byte[] bytes, int offset)
    {
        var superblock = bytes.AsSpan(offset);
        if (superblock.Length < 56)
        {
            throw InputFile.Truncated("it ends inside its HDF5 header");
        }

        var (addressSize, endAt) = superblock[8] switch { 0 => (superblock[13], 40), 1 => (superblock[13], 44), _ => (superblock[9], 28) };
        var end = BinaryPrimitives.ReadUInt64LittleEndian(superblock[endAt..]);
        if (addressSize == 8 && end > (ulong)bytes.Length)
        {
            throw InputFile.Truncated($"it has {bytes.Length:N0} of its {end:N0} bytes");
        }
    }
}
