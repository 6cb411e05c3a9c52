using System.Buffers.Binary;
using System.Text;
using IcePipeline.Common;

namespace IcePipeline.Formats.NetCdf;

/// <summary>Reads the classic NetCDF formats CDF-1, CDF-2 and CDF-5, as Unidata's File Format Specification lays them out.</summary>
internal sealed class ClassicNetCdf(Stream stream)
{
    private const int TextType = 2;

    // By type: byte, char, short, int, float, double, and the unsigned and 64-bit types of CDF-5.
    private static readonly int[] Widths = [0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8];

    private int version;

    public NetCdfFile Read()
    {
        version = Bytes(4)[3];
        if (version is not (1 or 2 or 5))
        {
            throw InputFile.Damaged($"classic NetCDF has no version {version}");
        }

        var records = Count();
        var dimensions = List(() => (Name: Name(), Length: Count()));
        var attributes = Attributes();
        var headers = List(() => Header(dimensions));

        // The variables along the unlimited dimension take turns, each padded to four bytes unless it is the only one.
        long[] slabs = [.. headers.Where(header => header.IsInRecords).Select(header => header.SlabBytes)];
        var recordBytes = slabs is [var only] ? only : slabs.Sum(Padded);
        return new NetCdfFile(headers.ConvertAll(header => Describe(header, records, recordBytes)), attributes.GetValueOrDefault);
    }

    private static long Padded(long bytes) => (bytes + 3) / 4 * 4;

    private static double Decode(int type, ReadOnlySpan<byte> bytes) => type switch
    {
        1 => (sbyte)bytes[0],
        3 => BinaryPrimitives.ReadInt16BigEndian(bytes),
        4 => BinaryPrimitives.ReadInt32BigEndian(bytes),
        5 => BinaryPrimitives.ReadSingleBigEndian(bytes),
        6 => BinaryPrimitives.ReadDoubleBigEndian(bytes),
        8 => BinaryPrimitives.ReadUInt16BigEndian(bytes),
        9 => BinaryPrimitives.ReadUInt32BigEndian(bytes),
        10 => BinaryPrimitives.ReadInt64BigEndian(bytes),
        11 => BinaryPrimitives.ReadUInt64BigEndian(bytes),
        _ => bytes[0],
    };

    private NetCdfVariable Describe(VariableHeader header, int records, long recordBytes)
    {
        var (width, slabBytes) = (Widths[header.Type], header.SlabBytes);
        int[] shape = header.IsInRecords ? [records, .. header.Shape[1..]] : header.Shape;
        return new NetCdfVariable(header.Name, header.Dimensions, shape, header.Attributes.GetValueOrDefault, (start, count) =>
        {
            var (values, next) = (new double[count * slabBytes / width], 0);
            for (var slab = start; slab < start + count; slab++)
            {
                var position = header.Begin + slab * (header.IsInRecords ? recordBytes : slabBytes);
                stream.Position = Math.Clamp(position, 0, stream.Length);
                var bytes = Bytes(slabBytes);
                for (var at = 0; at < bytes.Length; at += width)
                {
                    values[next++] = Decode(header.Type, bytes.AsSpan(at));
                }
            }

            return values;
        });
    }

    private VariableHeader Header(List<(string Name, int Length)> all)
    {
        var name = Name();
        var dimensions = Repeat(() => Count() is var id && id < all.Count ? all[id] : throw InputFile.Damaged("a variable has a dimension that the file lacks"));
        var (attributes, type) = (Attributes(), Type());

        // The stated size is passed over: it overflows for large variables.
        Integer(wide: version == 5);
        return new VariableHeader(name, [.. dimensions.Select(each => each.Name)], [.. dimensions.Select(each => each.Length)], attributes, type, Integer(wide: version > 1));
    }

    private Dictionary<string, object?> Attributes() => List(() => (Name: Name(), Value: AttributeValue())).DistinctBy(each => each.Name).ToDictionary();

    private object? AttributeValue()
    {
        var (type, count) = (Type(), Count());
        var bytes = Bytes(Padded((long)count * Widths[type]));
        return type == TextType ? Encoding.UTF8.GetString(bytes, 0, count).TrimEnd('\0', ' ') : count == 0 ? null : Decode(type, bytes);
    }

    /// <summary>A list begins with a tag, which its place in the header already implies.</summary>
    private List<T> List<T>(Func<T> read)
    {
        Integer(wide: false);
        return Repeat(read);
    }

    private List<T> Repeat<T>(Func<T> read) => [.. Enumerable.Range(0, InputLimits.Check("the length of a list in its header", Count(), InputLimits.Items)).Select(_ => read())];

    private string Name()
    {
        var length = Count();
        return Encoding.UTF8.GetString(Bytes(Padded(length)), 0, length);
    }

    private int Type() => Integer(wide: false) is var type and >= 1 and <= 11 ? (int)type : throw InputFile.Damaged("it names a type that NetCDF does not have");

    private int Count() => InputLimits.Check("a count in its header", Integer(wide: version == 5), int.MaxValue);

    private long Integer(bool wide) => wide ? BinaryPrimitives.ReadInt64BigEndian(Bytes(8)) : BinaryPrimitives.ReadUInt32BigEndian(Bytes(4));

    private byte[] Bytes(long count)
    {
        var bytes = count <= stream.Length - stream.Position ? new byte[count] : throw InputFile.Truncated("it refers to data past its end");
        stream.ReadExactly(bytes);
        return bytes;
    }

    private sealed record VariableHeader(string Name, string[] Dimensions, int[] Shape, Dictionary<string, object?> Attributes, int Type, long Begin)
    {
        /// <summary>The unlimited dimension has a stated length of zero.</summary>
        public bool IsInRecords => Shape is [0, ..];

        public long SlabBytes => Shape.Skip(1).Aggregate((long)Widths[Type], (bytes, length) => checked(bytes * length));
    }
}
