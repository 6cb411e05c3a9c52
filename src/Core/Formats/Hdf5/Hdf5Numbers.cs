using System.Numerics;
using System.Numerics.Tensors;
using IcePipeline.Common;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace IcePipeline.Formats.Hdf5;

/// <summary>Reads a dataset of any numeric type, a slab at a time, so that no second copy of it is held.</summary>
internal static class Hdf5Numbers
{
    private const int SlabValues = 1 << 18;

    private delegate void Conversion<TStored, T>(ReadOnlySpan<TStored> stored, Span<T> values);

    public static bool CanRead(IH5Dataset dataset) => dataset.Type.Class is H5DataTypeClass.FixedPoint or H5DataTypeClass.FloatingPoint || IsComplex(dataset);

    public static bool IsComplex(IH5Dataset dataset) => dataset.Type.Class == H5DataTypeClass.Compound
        && dataset.Type.Compound.Members is [{ Offset: 0, Type: var real }, { Type: var imaginary }]
        && real.Class is H5DataTypeClass.FixedPoint or H5DataTypeClass.FloatingPoint && real.Class == imaginary.Class && dataset.Type.Size == 2 * real.Size;

    /// <param name="complexAsPower">Whether a complex number gives its squared magnitude, or its real part.</param>
    /// <param name="rows">Along the first dimension; null for all.</param>
    public static T[] Read<T>(NativeDataset dataset, int limit, bool complexAsPower = false, Range? rows = null)
        where T : unmanaged, IFloatingPoint<T>
    {
        if (!CanRead(dataset))
        {
            throw new UnusableInputException($"{dataset.Name} does not hold numbers.");
        }

        var dimensions = dataset.Space.Dimensions;
        var (first, count) = (rows ?? Range.All).GetOffsetAndLength(dimensions is [var length, ..] ? InputLimits.Check($"the length of {dataset.Name}", (long)length, int.MaxValue) : 1);
        var values = GC.AllocateUninitializedArray<T>(InputLimits.Check($"the length of {dataset.Name}", Product(dimensions.Skip(1).Prepend((ulong)count)), limit));
        var type = IsComplex(dataset) ? dataset.Type.Compound.Members[0].Type : dataset.Type;
        Action<NativeDataset, int, T[], bool> fill = (type.Class == H5DataTypeClass.FloatingPoint, type.Size) switch
        {
            (true, 4) => Fill<float, T>,
            (true, 8) => Fill<double, T>,
            (false, 1) => type.FixedPoint.IsSigned ? Fill<sbyte, T> : Fill<byte, T>,
            (false, 2) => type.FixedPoint.IsSigned ? Fill<short, T> : Fill<ushort, T>,
            (false, 4) => type.FixedPoint.IsSigned ? Fill<int, T> : Fill<uint, T>,
            (false, 8) => type.FixedPoint.IsSigned ? Fill<long, T> : Fill<ulong, T>,
            _ => throw new UnusableInputException($"{dataset.Name} holds numbers of {type.Size} bytes, which are not read."),
        };
        try
        {
            if (values.Length > 0)
            {
                fill(dataset, first, values, complexAsPower);
            }

            return values;
        }
        catch (Exception failure) when (failure.Message.StartsWith("Byte order", StringComparison.Ordinal))
        {
            // PureHDF has neither a property nor an exception type for this.
            throw new UnusableInputException($"{dataset.Name} is big-endian HDF5, which is not read; save the file again as little-endian.", failure);
        }
        catch (Exception failure) when (failure.Message.StartsWith("Could not find filter", StringComparison.Ordinal))
        {
            throw new UnusableInputException($"{dataset.Name} has a compression that is not read, such as szip or zstd; convert the file with `nccopy -d 4` or `h5repack -f GZIP=4`.");
        }
    }

    public static long Product(IEnumerable<ulong> lengths) => (long)lengths.Aggregate(1.0, (product, length) => product * length);

    private static void Fill<TStored, T>(NativeDataset dataset, int firstRow, T[] values, bool complexAsPower)
        where TStored : unmanaged, INumberBase<TStored>
        where T : unmanaged, IFloatingPoint<T>
    {
        if (!IsComplex(dataset))
        {
            ReadSlabs<TStored, T>(dataset, firstRow, values, TensorPrimitives.ConvertTruncating);
            return;
        }

        ReadSlabs<Pair<TStored>, T>(dataset, firstRow, values, (stored, slab) =>
        {
            for (var index = 0; index < stored.Length; index++)
            {
                var (real, imaginary) = (T.CreateTruncating(stored[index].Real), T.CreateTruncating(stored[index].Imaginary));
                slab[index] = complexAsPower ? real * real + imaginary * imaginary : real;
            }
        });
    }

    private static void ReadSlabs<TStored, T>(NativeDataset dataset, int firstRow, T[] values, Conversion<TStored, T> convert)
    {
        var dimensions = dataset.Space.Dimensions;
        var rowLength = (int)Product(dimensions.Skip(1));
        var rows = values.Length / rowLength;
        var stripWidth = StripWidth(dataset, rowLength);
        var step = Math.Clamp(SlabValues / stripWidth, 1, rows);
        var (stored, cache) = (new TStored[step * stripWidth], new SlabChunks());
        for (var left = 0; left < rowLength; left += stripWidth)
        {
            for (var top = 0; top < rows; top += step)
            {
                var (height, width) = (Math.Min(step, rows - top), Math.Min(stripWidth, rowLength - left));
                var selection = height * width == Product(dimensions) ? null
                    : dimensions.Length == 2 ? new HyperslabSelection(2, [(ulong)(firstRow + top), (ulong)left], [(ulong)height, (ulong)width])
                    : new HyperslabSelection(dimensions.Length, [(ulong)(firstRow + top), .. new ulong[dimensions.Length - 1]], [(ulong)height, .. dimensions[1..]]);
                dataset.Read(new H5DatasetAccess(ChunkCache: cache), stored.AsSpan(0, height * width), selection);
                cache.NextSlab();
                for (var row = 0; row < height; row++)
                {
                    convert(stored.AsSpan(row * width, width), values.AsSpan((top + row) * rowLength + left, width));
                }
            }
        }
    }

    /// <summary>A matrix with tall chunks is read in strips of columns, or all its chunks would be held at once.</summary>
    private static int StripWidth(NativeDataset dataset, int rowLength)
    {
        if (dataset.Layout.Class != H5DataLayoutClass.Chunked)
        {
            return rowLength;
        }

        var chunkLength = Product(dataset.Layout.Chunks);
        return dataset.Space.Rank == 2 ? (int)Math.Min(rowLength, (long)dataset.Layout.Chunks[1] * Math.Max(1, SlabValues / chunkLength)) : rowLength;
    }

    private readonly record struct Pair<TPart>(TPart Real, TPart Imaginary);

    /// <summary>Keeps the chunks that the last slab touched. PureHDF's own cache would inflate a large chunk again for every row.</summary>
    private sealed class SlabChunks : IReadingChunkCache
    {
        private Dictionary<ulong, Memory<byte>> previous = [];
        private Dictionary<ulong, Memory<byte>> current = [];

        public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader) =>
            current.TryGetValue(chunkIndex, out var chunk) ? chunk : current[chunkIndex] = previous.TryGetValue(chunkIndex, out chunk) ? chunk : chunkReader();

        public void NextSlab() => (previous, current) = (current, []);
    }
}
