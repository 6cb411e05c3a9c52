using System.Buffers.Binary;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using IcePipeline.Common;

namespace IcePipeline.Formats.Matlab;

/// <summary>How the bytes of a version 5 data element are stored.</summary>
internal enum Mat5Type
{
    Int8 = 1,
    UInt8 = 2,
    Int16 = 3,
    UInt16 = 4,
    Int32 = 5,
    UInt32 = 6,
    Single = 7,
    Double = 9,
    Int64 = 12,
    UInt64 = 13,
    Matrix = 14,
    Compressed = 15,
    Utf8 = 16,
    Utf16 = 17,
    Utf32 = 18,
}

/// <param name="End">The position after the element and its padding.</param>
internal readonly record struct Mat5Tag(Mat5Type Type, long Length, long End)
{
    public int Width => Type switch
    {
        Mat5Type.Int8 or Mat5Type.UInt8 or Mat5Type.Utf8 => 1,
        Mat5Type.Int16 or Mat5Type.UInt16 or Mat5Type.Utf16 => 2,
        Mat5Type.Int32 or Mat5Type.UInt32 or Mat5Type.Single or Mat5Type.Utf32 => 4,
        Mat5Type.Int64 or Mat5Type.UInt64 or Mat5Type.Double => 8,
        _ => throw InputFile.Damaged($"it stores numbers as the unknown type {(int)Type}"),
    };

    public long Count => Length / Width;
}

/// <summary>Reads the data elements of one version 5 variable, forwards only, so that it never holds a decompressed copy.</summary>
/// <param name="capacity">The most bytes that the stream could hold.</param>
internal sealed class Mat5Input(Stream stream, long capacity, bool bigEndian, byte[] scratch, MatBudget budget)
{
    private long position;

    public Mat5Tag ReadTag()
    {
        var first = ReadWord();

        // An element of up to four bytes shares one word with its type.
        var tag = first >> 16 != 0
            ? new Mat5Tag((Mat5Type)(first & 0xffff), first >> 16, position + 4)
            : LongTag((Mat5Type)first, ReadWord());
        return position + tag.Length <= Math.Min(tag.End, capacity) ? tag : throw InputFile.Damaged("a variable claims more bytes than it has");
    }

    public T[] ReadElement<T>(string what, int limit)
        where T : unmanaged, INumberBase<T>
    {
        var tag = ReadTag();
        return ReadValues<T>(tag, InputLimits.Check($"the length of {what}", tag.Count, limit));
    }

    public T[] ReadValues<T>(Mat5Tag tag, int count)
        where T : unmanaged, INumberBase<T>
    {
        if (tag.Count != count)
        {
            throw InputFile.Damaged($"an array of {count:N0} values holds {tag.Count:N0}");
        }

        budget.Spend(Math.Max(tag.Length, (long)count * Marshal.SizeOf<T>()));
        var values = GC.AllocateUninitializedArray<T>(count);
        Fill<T>(tag, values);
        SkipTo(tag.End);
        return values;
    }

    /// <summary>Converts the element's next values from the type they are stored as.</summary>
    public void Fill<T>(Mat5Tag tag, Span<T> values)
        where T : unmanaged, INumberBase<T>
    {
        while (!values.IsEmpty)
        {
            var count = Math.Min(values.Length, scratch.Length / tag.Width);
            var raw = Take(count * tag.Width);
            if (bigEndian)
            {
                Reverse(raw, tag.Width);
            }

            Converter<T>(tag.Type)(raw, values[..count]);
            values = values[count..];
        }
    }

    public void SkipTo(long end)
    {
        if (end < position)
        {
            throw InputFile.Damaged("a variable runs past its own end");
        }

        budget.Spend(end - position);
        while (position < end)
        {
            Take((int)Math.Min(end - position, scratch.Length));
        }
    }

    private static Action<Span<byte>, Span<T>> Converter<T>(Mat5Type type)
        where T : unmanaged, INumberBase<T> => type switch
        {
            Mat5Type.Int8 => Convert<sbyte, T>,
            Mat5Type.UInt8 or Mat5Type.Utf8 => Convert<byte, T>,
            Mat5Type.Int16 => Convert<short, T>,
            Mat5Type.UInt16 or Mat5Type.Utf16 => Convert<ushort, T>,
            Mat5Type.Int32 => Convert<int, T>,
            Mat5Type.UInt32 or Mat5Type.Utf32 => Convert<uint, T>,
            Mat5Type.Int64 => Convert<long, T>,
            Mat5Type.UInt64 => Convert<ulong, T>,
            Mat5Type.Single => Convert<float, T>,
            _ => Convert<double, T>,
        };

    private static void Convert<TStored, T>(Span<byte> raw, Span<T> values)
        where TStored : unmanaged, INumberBase<TStored>
        where T : INumberBase<T> => TensorPrimitives.ConvertTruncating<TStored, T>(MemoryMarshal.Cast<byte, TStored>(raw), values);

    private static void Reverse(Span<byte> raw, int width)
    {
        for (var start = 0; start < raw.Length; start += width)
        {
            raw.Slice(start, width).Reverse();
        }
    }

    private Mat5Tag LongTag(Mat5Type type, long length) => new(type, length, position + (type == Mat5Type.Matrix ? length : (length + 7) & ~7L));

    private uint ReadWord() => bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(Take(4)) : BinaryPrimitives.ReadUInt32LittleEndian(Take(4));

    private Span<byte> Take(int count)
    {
        stream.ReadExactly(scratch, 0, count);
        position += count;
        return scratch.AsSpan(0, count);
    }
}
